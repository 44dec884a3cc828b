//! Compiled formulas as a payoff. Reading one allocates nothing.

use multiversion::multiversion;

use super::dual::Dual;
use super::lanes::{self, Lanes};
use super::step::Formula;
use crate::theory::continuous::estimate::Estimate;
use crate::theory::continuous::payoff::{Action, Payoff, Reading, Regime};
use crate::theory::game::FOLLOWER;

/// How many points of a scan are read at once.
const BATCH: usize = 16;

pub struct Machine<'a> {
    /// One for each action of a player who has a list, or else just one.
    formulas: &'a [Formula],
    single: Registers<1>,
    batch: Registers<BATCH>,
}

/// The actions that one search goes through.
#[derive(Clone, Copy, PartialEq)]
struct Line {
    formula: usize,
    along: usize,
    other: Action,
}

struct Registers<const N: usize> {
    lanes: Vec<Lanes<N>>,
    /// What the fixed steps were last run for, and their regime.
    loaded: Option<(Line, Regime)>,
}

impl<'a> Machine<'a> {
    pub fn new(formulas: &'a [Formula]) -> Self {
        let longest = formulas.iter().map(|formula| formula.steps.len()).max();
        Self {
            formulas,
            single: Registers::new(longest.unwrap_or(0)),
            batch: Registers::new(longest.unwrap_or(0)),
        }
    }
}

impl Line {
    fn through(actions: &[Action; 2], along: usize) -> Self {
        Self {
            formula: match *actions {
                [Action::Listed(position), _] | [_, Action::Listed(position)] => position,
                _ => 0,
            },
            along,
            other: actions[1 - along],
        }
    }
}

/// No step reads an action from a list, since each has a formula of its own.
fn point(action: Action) -> Estimate {
    match action {
        Action::Point(point) => point,
        Action::Listed(_) => Estimate::ZERO,
    }
}

impl<const N: usize> Registers<N> {
    fn new(count: usize) -> Self {
        Self {
            lanes: vec![Lanes::ZERO; count],
            loaded: None,
        }
    }

    /// Runs the formula, and says in which lanes it is defined.
    #[inline(always)]
    fn run(
        &mut self,
        formula: &Formula,
        line: Line,
        points: impl Fn(usize) -> Estimate,
        regimes: &mut [Regime; N],
    ) -> [bool; N] {
        let schedule = &formula.schedules[line.along];
        match self.loaded {
            Some((loaded, regime)) if loaded == line => regimes.fill(regime),
            _ => {
                regimes.fill(Regime::default());
                let other = Dual::level(point(line.other));
                lanes::run(&schedule.fixed, &mut self.lanes, |_| other, regimes);
                self.loaded = Some((line, regimes[0]));
            }
        }
        let moving = |lane| Dual::variable(points(lane));
        lanes::run(&schedule.moving, &mut self.lanes, moving, regimes);

        let mut is_defined = self.lanes[formula.result.index()]
            .values()
            .map(f64::is_finite);
        for check in &formula.checks {
            let [reached, results] =
                [check.reached, check.result].map(|slot| self.lanes[slot.index()].values());
            for lane in 0..N {
                is_defined[lane] &= (reached[lane] != 1.0) | results[lane].is_finite();
            }
        }
        is_defined
    }

    #[inline(always)]
    fn reading(&self, formula: &Formula, lane: usize, regime: Regime) -> Reading {
        let Dual { value, slope } = self.lanes[formula.result.index()].get(lane);
        Reading {
            value,
            slope: slope.value,
            regime,
        }
    }
}

impl Payoff for Machine<'_> {
    fn read(&mut self, actions: &[Action; 2], along: usize) -> Option<Reading> {
        let line = Line::through(actions, along);
        let (formula, mut regime) = (self.formulas.get(line.formula)?, [Regime::default()]);
        let [is_defined] = self
            .single
            .run(formula, line, |_| point(actions[along]), &mut regime);
        is_defined.then(|| self.single.reading(formula, 0, regime[0]))
    }

    fn scan(&mut self, commitment: Action, points: &[f64], readings: &mut Vec<Reading>) {
        let line = Line::through(&[commitment, Action::Point(Estimate::ZERO)], FOLLOWER);
        if let Some(formula) = self.formulas.get(line.formula) {
            scan(&mut self.batch, formula, line, points, readings);
        }
    }
}

#[multiversion(targets("x86_64+avx+avx2"))]
fn scan(
    registers: &mut Registers<BATCH>,
    formula: &Formula,
    line: Line,
    points: &[f64],
    readings: &mut Vec<Reading>,
) {
    let mut regimes = [Regime::default(); BATCH];
    for chunk in points.chunks(BATCH) {
        let mut points = [chunk[0]; BATCH];
        points[..chunk.len()].copy_from_slice(chunk);
        let at = |lane: usize| Estimate::rounded(points[lane]);
        let is_defined = registers.run(formula, line, at, &mut regimes);
        let count = is_defined[..chunk.len()]
            .iter()
            .take_while(|&&it| it)
            .count();
        readings.extend((0..count).map(|lane| registers.reading(formula, lane, regimes[lane])));
        if count < chunk.len() {
            return;
        }
    }
}
