//! Runs a formula's steps at `N` points at once. Each step is then a short loop
//! without branches, which the compiler vectorises.

use super::dual::Dual;
use super::step::{Function, Sign, Slot, Step};
use crate::theory::continuous::estimate::Estimate;
use crate::theory::continuous::payoff::Regime;

/// A dual number for each point, with like parts side by side.
#[derive(Clone, Copy)]
pub struct Lanes<const N: usize>([[f64; N]; 4]);

impl<const N: usize> Lanes<N> {
    pub const ZERO: Self = Self([[0.0; N]; 4]);

    #[inline(always)]
    pub fn get(&self, lane: usize) -> Dual {
        let estimate = |part: usize| Estimate {
            value: self.0[part][lane],
            error: self.0[part + 1][lane],
        };
        Dual {
            value: estimate(0),
            slope: estimate(2),
        }
    }

    #[inline(always)]
    pub fn values(&self) -> &[f64; N] {
        &self.0[0]
    }

    #[inline(always)]
    fn fill(&mut self, mut dual: impl FnMut(usize) -> Dual) {
        for lane in 0..N {
            let Dual { value, slope } = dual(lane);
            (self.0[0][lane], self.0[1][lane]) = (value.value, value.error);
            (self.0[2][lane], self.0[3][lane]) = (slope.value, slope.error);
        }
    }

    /// For something whose zeros the search must find.
    #[inline(always)]
    fn watch(&self, regimes: &mut [Regime; N]) {
        for (lane, regime) in regimes.iter_mut().enumerate() {
            regime.compare(self.0[0][lane], self.0[2][lane]);
        }
    }
}

/// `action` gives the one action that the steps use, in each lane.
#[inline(always)]
pub fn run<const N: usize>(
    steps: &[(Slot, Step)],
    registers: &mut [Lanes<N>],
    action: impl Fn(usize) -> Dual + Copy,
    regimes: &mut [Regime; N],
) {
    for &(slot, step) in steps {
        let (earlier, later) = registers.split_at_mut(slot.index());
        let (result, get) = (&mut later[0], |operand: Slot| &earlier[operand.index()]);
        match step {
            Step::Constant(bits) => {
                let constant = Dual::level(Estimate::constant(f64::from_bits(bits)));
                result.fill(|_| constant);
            }
            Step::Action(_) => result.fill(action),
            Step::Add(a, b) => pairwise(result, [get(a), get(b)], Dual::plus),
            Step::Subtract(a, b) => pairwise(result, [get(a), get(b)], Dual::minus),
            Step::Multiply(a, b) => pairwise(result, [get(a), get(b)], Dual::times),
            Step::Divide(a, b) => {
                get(b).watch(regimes);
                pairwise(result, [get(a), get(b)], Dual::over);
            }
            Step::Power(a, b) => {
                get(a).watch(regimes);
                pairwise(result, [get(a), get(b)], Dual::power);
            }
            Step::Apply(function, a) => apply(function, result, get(a), regimes),
            Step::Compare(a, sign) => {
                get(a).watch(regimes);
                let margins = get(a).values();
                result.fill(|lane| {
                    let holds = match sign {
                        Sign::Positive => margins[lane] > 0.0,
                        Sign::NotNegative => margins[lane] >= 0.0,
                        Sign::Zero => margins[lane] == 0.0,
                    };
                    Dual::level(Estimate::exact(holds.into()))
                });
            }
            Step::Select(condition, a, b) => {
                let (holds, a, b) = (get(condition).values(), get(a), get(b));
                result.fill(|lane| {
                    let (then, otherwise) = (a.get(lane), b.get(lane));
                    if holds[lane] == 1.0 { then } else { otherwise }
                });
            }
        }
    }
}

#[inline(always)]
fn pairwise<const N: usize>(
    result: &mut Lanes<N>,
    [a, b]: [&Lanes<N>; 2],
    combine: impl Fn(Dual, Dual) -> Dual,
) {
    result.fill(|lane| combine(a.get(lane), b.get(lane)));
}

#[inline(always)]
fn apply<const N: usize>(
    function: Function,
    result: &mut Lanes<N>,
    argument: &Lanes<N>,
    regimes: &mut [Regime; N],
) {
    if matches!(function, Function::Sqrt | Function::Ln) {
        argument.watch(regimes);
    }
    match function {
        Function::Sqrt => result.fill(|lane| argument.get(lane).sqrt()),
        Function::Ln => result.fill(|lane| argument.get(lane).ln()),
        Function::Sin => result.fill(|lane| argument.get(lane).sin_cos()[0]),
        Function::Cos => result.fill(|lane| argument.get(lane).sin_cos()[1]),
        Function::Exp => result.fill(|lane| {
            // A bell curve of any width peaks where its exponent turns.
            regimes[lane].turn(argument.get(lane).slope.value);
            argument.get(lane).exp()
        }),
        Function::Floor => result.fill(|lane| {
            let Dual { value, slope } = argument.get(lane);
            let nearest = value.value.round();
            let margin = (value - Estimate::exact(nearest)).value;
            let floor = nearest - f64::from(margin < 0.0) + 0.0;
            regimes[lane].branch(floor.to_bits());
            regimes[lane].compare(margin.abs(), slope.value);
            Dual::level(Estimate::exact(floor))
        }),
    }
}
