//! Runs a formula's steps at `N` points at once. Each step is then a short loop
//! without branches, which the compiler vectorises.

use super::dual::DualNumber;
use super::step::{ElementaryFunction, FormulaStep, Sign, Slot};
use crate::theory::continuous::estimate::FloatWithError;

/// A dual number for each of `N` points, or *lanes*. The four arrays hold the
/// values, their errors, the slopes and their errors.
#[derive(Clone, Copy)]
pub struct DualLanes<const N: usize>([[f64; N]; 4]);

impl<const N: usize> DualLanes<N> {
    pub const ZERO: Self = Self([[0.0; N]; 4]);

    #[inline]
    pub fn get(&self, lane: usize) -> DualNumber {
        let estimate = |part: usize| FloatWithError {
            value: self.0[part][lane],
            error: self.0[part + 1][lane],
        };
        DualNumber {
            value: estimate(0),
            slope: estimate(2),
        }
    }

    #[inline]
    pub fn values(&self) -> &[f64; N] {
        &self.0[0]
    }

    #[inline(always)]
    pub fn fill(&mut self, mut dual: impl FnMut(usize) -> DualNumber) {
        for lane in 0..N {
            let DualNumber { value, slope } = dual(lane);
            (self.0[0][lane], self.0[1][lane]) = (value.value, value.error);
            (self.0[2][lane], self.0[3][lane]) = (slope.value, slope.error);
        }
    }

    #[inline]
    pub fn slopes(&self) -> &[f64; N] {
        &self.0[2]
    }
}

/// An observer that [`run`] tells of everything that can break a formula into
/// pieces.
pub trait StepObserver<const N: usize> {
    /// Reports a quantity whose zeros the search must find, with its slopes.
    fn margin(&mut self, margins: &[f64; N], slopes: &[f64; N]);

    /// Reports the slopes of a quantity whose turning points the search must
    /// find.
    fn turning(&mut self, slopes: &[f64; N]);

    /// Reports a quantity that is rounded down: its floors, its margins over
    /// the nearest whole numbers, and its slopes.
    fn floor(&mut self, floors: &[f64; N], margins: &[f64; N], slopes: &[f64; N]);
}

/// Runs `steps`, leaving each result in its slot of `registers`. The steps may
/// read only one player's action, which is `action`.
#[inline(always)]
pub fn run<const N: usize>(
    steps: &[(Slot, FormulaStep)],
    registers: &mut [DualLanes<N>],
    action: &DualLanes<N>,
    observer: &mut impl StepObserver<N>,
) {
    for &(slot, step) in steps {
        let (earlier, later) = registers.split_at_mut(slot.index());
        let (result, get) = (&mut later[0], |operand: Slot| &earlier[operand.index()]);
        match step {
            FormulaStep::Constant(bits) => {
                let constant = DualNumber::constant(FloatWithError::constant(f64::from_bits(bits)));
                result.fill(|_| constant);
            }
            FormulaStep::Action(_) => *result = *action,
            FormulaStep::Add(a, b) => pairwise(result, [get(a), get(b)], DualNumber::plus),
            FormulaStep::Subtract(a, b) => pairwise(result, [get(a), get(b)], DualNumber::minus),
            FormulaStep::Multiply(a, b) if a == b => {
                // Where its base turns, a square can hide two peaks in one cell
                // of the scan.
                observer.turning(get(a).slopes());
                pairwise(result, [get(a), get(a)], DualNumber::times);
            }
            FormulaStep::Multiply(a, b) => pairwise(result, [get(a), get(b)], DualNumber::times),
            FormulaStep::Divide(a, b) => {
                observer.margin(get(b).values(), get(b).slopes());
                pairwise(result, [get(a), get(b)], DualNumber::over);
            }
            FormulaStep::Power(a, b) => {
                observer.margin(get(a).values(), get(a).slopes());
                observer.turning(get(b).slopes());
                pairwise(result, [get(a), get(b)], DualNumber::power);
            }
            FormulaStep::Apply(function, a) => apply(function, result, get(a), observer),
            FormulaStep::Compare(a, sign) => {
                observer.margin(get(a).values(), get(a).slopes());
                let margins = get(a).values();
                let (above, at) = (sign != Sign::Zero, sign != Sign::Positive);
                result.fill(|lane| {
                    let holds = above & (margins[lane] > 0.0) | at & (margins[lane] == 0.0);
                    DualNumber::constant(FloatWithError::exact(if holds { 1.0 } else { 0.0 }))
                });
            }
            FormulaStep::Select(condition, a, b) => {
                let (holds, a, b) = (get(condition).values(), get(a), get(b));
                for (part, (a, b)) in result.0.iter_mut().zip(a.0.iter().zip(&b.0)) {
                    for lane in 0..N {
                        let mask = u64::from(holds[lane] == 1.0).wrapping_neg();
                        part[lane] =
                            f64::from_bits(a[lane].to_bits() & mask | b[lane].to_bits() & !mask);
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn pairwise<const N: usize>(
    result: &mut DualLanes<N>,
    [a, b]: [&DualLanes<N>; 2],
    combine: impl Fn(DualNumber, DualNumber) -> DualNumber,
) {
    result.fill(|lane| combine(a.get(lane), b.get(lane)));
}

#[inline(always)]
fn apply<const N: usize>(
    function: ElementaryFunction,
    result: &mut DualLanes<N>,
    argument: &DualLanes<N>,
    observer: &mut impl StepObserver<N>,
) {
    if matches!(function, ElementaryFunction::Sqrt | ElementaryFunction::Ln) {
        observer.margin(argument.values(), argument.slopes());
    }
    match function {
        ElementaryFunction::Sqrt => result.fill(|lane| argument.get(lane).sqrt()),
        ElementaryFunction::Ln => result.fill(|lane| argument.get(lane).ln()),
        ElementaryFunction::Sin => result.fill(|lane| argument.get(lane).sin_cos()[0]),
        ElementaryFunction::Cos => result.fill(|lane| argument.get(lane).sin_cos()[1]),
        ElementaryFunction::Exp => {
            // A bell curve of any width peaks where its exponent turns.
            observer.turning(argument.slopes());
            result.fill(|lane| argument.get(lane).exp());
        }
        ElementaryFunction::Floor => {
            let mut margins = [0.0; N];
            result.fill(|lane| {
                let value = argument.get(lane).value;
                let nearest = value.value.round();
                let margin = (value - FloatWithError::exact(nearest)).value;
                margins[lane] = margin;
                DualNumber::constant(FloatWithError::exact(
                    nearest - f64::from(margin < 0.0) + 0.0,
                ))
            });
            observer.floor(result.values(), &margins, argument.slopes());
        }
    }
}
