//! Order statistics and spread.

use super::{Number, NumberError, Rounding};

impl Number {
    /// The nearest float, as an integer that is ordered as the floats are.
    #[inline]
    pub fn rough_rank(&self) -> u64 {
        // Adding zero turns -0 into 0.
        let float = self.to_f64() + 0.0;
        if float < 0.0 {
            !float.to_bits()
        } else {
            float.to_bits() | 1 << 63
        }
    }
}

/// A list of at least one number, in rising order.
pub struct Sorted<'a>(Vec<&'a Number>);

impl<'a> Sorted<'a> {
    pub fn new(numbers: &'a [Number]) -> Option<Self> {
        // The ranks settle most comparisons without following a pointer.
        let mut ranked: Vec<(u64, &Number)> = numbers
            .iter()
            .map(|number| (number.rough_rank(), number))
            .collect();
        ranked.sort_unstable_by_key(|&(rank, _)| rank);
        for tied in ranked.chunk_by_mut(|a, b| a.0 == b.0) {
            tied.sort_by(|a, b| a.1.total_cmp(b.1));
        }
        (!ranked.is_empty()).then(|| Self(ranked.into_iter().map(|(_, number)| number).collect()))
    }

    /// Interpolates linearly at position `share × (n - 1)`, which is Hyndman
    /// and Fan's type 7. `share` is from 0 to 1.
    pub fn quantile(&self, share: &Number) -> Result<Number, NumberError> {
        let last = self.0.len() - 1;
        let place = share.to_exact().times(&last.into())?;
        let below = place.to_whole(Rounding::Down);
        let (at, part) = (below.to_f64() as usize, place.minus(&below)?);
        let (low, high) = (self.0[at.min(last)], self.0[(at + 1).min(last)]);
        if part == Number::ZERO {
            return Ok(low.clone());
        }
        // The interpolation is exact, so that the result is rounded once and
        // stays between its two neighbours.
        let (start, end) = (low.to_exact(), high.to_exact());
        let between = start.plus(&end.minus(&start)?.times(&part)?)?;
        if low.is_exact() && high.is_exact() && share.is_exact() {
            Ok(between)
        } else {
            Number::float(between.to_f64())
        }
    }

    pub fn median(&self) -> Result<Number, NumberError> {
        self.quantile(&Number::reduced(1, 2))
    }
}

/// The sample standard deviation, which divides by n - 1; `None` for fewer than
/// two numbers.
pub fn standard_deviation(numbers: &[Number]) -> Result<Option<Number>, NumberError> {
    let [first, _, ..] = numbers else {
        return Ok(None);
    };
    // The first number is subtracted from each before rounding, so that a large
    // common part costs no digits.
    let offsets = numbers
        .iter()
        .map(|number| Ok(number.minus(first)?.to_f64()));
    let offsets: Vec<f64> = offsets.collect::<Result<_, NumberError>>()?;
    let largest = offsets.iter().fold(0.0, |most, x| x.abs().max(most));
    Number::float(largest)?;
    // A power of two scales without rounding, and keeps the squares in range.
    let exponent = libm::frexp(largest).1;
    let scaled = || offsets.iter().map(|&x| libm::scalbn(x, -exponent));
    let count = offsets.len() as f64;
    let mean = scaled().sum::<f64>() / count;
    let squares: f64 = scaled().map(|x| (x - mean) * (x - mean)).sum();
    Number::float(libm::scalbn((squares / (count - 1.0)).sqrt(), exponent)).map(Some)
}
