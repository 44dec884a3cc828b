//! Long exact sums. Reducing a fraction costs far more than adding to it, so
//! the terms are gathered by denominator and reduced once.

use std::fmt::Write;

use smallvec::SmallVec;

use super::{IBig, Number, Rational, UBig};

/// The most denominators that get a group of their own, since each term
/// searches the groups. Terms with yet other denominators are added one by one.
const MOST_DENOMINATORS: usize = 32;

/// A running sum of exact numbers, each times an integer.
#[derive(Default)]
pub struct ExactSum {
    groups: SmallVec<DenominatorGroup, 4>,
    /// The sum of the terms whose denominators have no group.
    rest: Rational,
    /// A buffer for writing out a float's digits.
    text: String,
}

/// The sum of the terms that share one denominator, not reduced.
struct DenominatorGroup {
    numerator: IBig,
    denominator: UBig,
}

impl ExactSum {
    pub fn add(&mut self, value: &Rational, times: &IBig) {
        self.add_fraction(value.numerator() * times, value.denominator());
    }

    /// Adds `number` × `times`. A float stands for its shortest decimal.
    pub fn add_number(&mut self, number: &Number, times: &IBig) {
        if let Number::Float(float) = *number
            && let Some((digits, power)) = self.decimal(float)
        {
            self.add_fraction(times * digits, &power.into());
        } else {
            self.add(&number.to_rational(), times);
        }
    }

    /// The float's digits, and the power of ten that divides them, if it fits.
    fn decimal(&mut self, float: f64) -> Option<(i64, u128)> {
        self.text.clear();
        write!(self.text, "{:e}", float.abs()).ok()?;
        let (digits, exponent) = self.text.split_once('e')?;
        let figures = digits.bytes().filter(u8::is_ascii_digit);
        let (whole, count) = figures.fold((0, 0), |(whole, count), figure| {
            (10 * whole + i64::from(figure - b'0'), count + 1)
        });
        let places = u32::try_from(count - 1 - exponent.parse::<i32>().ok()?).ok()?;
        let signed = if float < 0.0 { -whole } else { whole };
        Some((signed, 10_u128.checked_pow(places)?))
    }

    fn add_fraction(&mut self, numerator: IBig, denominator: &UBig) {
        let groups = &mut self.groups;
        if let Some(group) = groups
            .iter_mut()
            .find(|group| group.denominator == *denominator)
        {
            group.numerator += numerator;
        } else if groups.len() < MOST_DENOMINATORS {
            groups.push(DenominatorGroup {
                numerator,
                denominator: denominator.clone(),
            });
        } else {
            self.rest += Rational::from_parts(numerator, denominator.clone());
        }
    }

    pub fn total(self) -> Rational {
        self.groups.into_iter().fold(self.rest, |sum, group| {
            sum + Rational::from_parts(group.numerator, group.denominator)
        })
    }
}
