//! Runs formulas on floats, without allocating.

use super::dual::Dual;
use super::step::{Formula, Function, Sign, Slot, Step};
use crate::theory::continuous::estimate::Estimate;
use crate::theory::continuous::payoff::{Action, Payoff, Reading, Regime};

pub struct Machine<'a> {
    /// One for each action of a player who has a list, or else just one.
    formulas: &'a [Formula],
    registers: Vec<Dual>,
    /// What the fixed steps were last run for, and their regime.
    loaded: Option<(Line, Regime)>,
}

/// The actions that one search goes through.
#[derive(Clone, Copy, PartialEq)]
struct Line {
    formula: usize,
    along: usize,
    other: Action,
}

impl<'a> Machine<'a> {
    pub fn new(formulas: &'a [Formula]) -> Self {
        let longest = formulas.iter().map(|formula| formula.steps.len()).max();
        Self {
            formulas,
            registers: vec![Dual::default(); longest.unwrap_or(0)],
            loaded: None,
        }
    }

    /// `seed` is the one action that the steps use.
    #[inline(always)]
    fn run(&mut self, steps: &[(Slot, Step)], seed: Dual, regime: &mut Regime) {
        for &(slot, step) in steps {
            let get = |operand: Slot| self.registers[operand.index()];
            self.registers[slot.index()] = match step {
                Step::Constant(bits) => Dual::level(Estimate::constant(f64::from_bits(bits))),
                Step::Action(_) => seed,
                Step::Add(a, b) => get(a).plus(get(b)),
                Step::Subtract(a, b) => get(a).minus(get(b)),
                Step::Multiply(a, b) => get(a).times(get(b)),
                Step::Divide(a, b) => get(a).over(watched(get(b), regime)),
                Step::Power(a, b) if get(b).value.value < 1.0 => {
                    watched(get(a), regime).power(get(b))
                }
                Step::Power(a, b) => get(a).power(get(b)),
                Step::Apply(function, a) => apply(function, get(a), regime),
                Step::Compare(a, sign) => {
                    let margin = watched(get(a), regime).value.value;
                    let holds = match sign {
                        Sign::Positive => margin > 0.0,
                        Sign::NotNegative => margin >= 0.0,
                        Sign::Zero => margin == 0.0,
                    };
                    Dual::level(Estimate::exact(holds.into()))
                }
                Step::Select(condition, a, _) if get(condition).value.value == 1.0 => get(a),
                Step::Select(_, _, b) => get(b),
            };
        }
    }
}

/// Something whose zeros the search must find.
#[inline]
fn watched(margin: Dual, regime: &mut Regime) -> Dual {
    regime.compare(margin.value.value, margin.slope.value);
    margin
}

#[inline(never)]
fn apply(function: Function, argument: Dual, regime: &mut Regime) -> Dual {
    match function {
        Function::Sqrt => watched(argument, regime).sqrt(),
        Function::Ln => watched(argument, regime).ln(),
        Function::Exp => {
            // A bell curve of any width peaks where its exponent turns.
            regime.turn(argument.slope.value);
            argument.exp()
        }
        Function::Sin => argument.sin_cos()[0],
        Function::Cos => argument.sin_cos()[1],
        Function::Floor => {
            let nearest = argument.value.value.round();
            let margin = argument.minus(Dual::level(Estimate::exact(nearest)));
            let floor = nearest - f64::from(margin.value.value < 0.0);
            regime.branch((floor + 0.0).to_bits());
            regime.compare(margin.value.value.abs(), margin.slope.value);
            Dual::level(Estimate::exact(floor))
        }
    }
}

impl Payoff for Machine<'_> {
    #[inline]
    fn read(&mut self, actions: &[Action; 2], along: usize) -> Option<Reading> {
        let point = |action| match action {
            Action::Point(point) => point,
            Action::Listed(_) => Estimate::ZERO,
        };
        let line = Line {
            formula: match *actions {
                [Action::Listed(position), _] | [_, Action::Listed(position)] => position,
                _ => 0,
            },
            along,
            other: actions[1 - along],
        };
        let formula = self.formulas.get(line.formula)?;
        let schedule = &formula.schedules[along];
        let mut regime = match self.loaded {
            Some((loaded, regime)) if loaded == line => regime,
            _ => {
                let mut regime = Regime::default();
                self.run(&schedule.fixed, Dual::level(point(line.other)), &mut regime);
                self.loaded = Some((line, regime));
                regime
            }
        };
        let seed = Dual::variable(point(actions[along]));
        self.run(&schedule.moving, seed, &mut regime);

        let value = |slot: Slot| self.registers[slot.index()].value.value;
        let mut checks = formula.checks.iter();
        let is_defined = value(formula.result).is_finite()
            && checks.all(|check| value(check.reached) != 1.0 || value(check.result).is_finite());
        let result = self.registers[formula.result.index()];
        is_defined.then_some(Reading {
            value: result.value,
            slope: result.slope.value,
            regime,
        })
    }
}
