//! Runs compiled formulas as a [`Payoff`]. A reading allocates nothing.

use multiversion::multiversion;

use super::changes::ChangedCells;
use super::dual::DualNumber;
use super::extended::{self, ExtendedDual};
use super::lanes::{self, DualLanes, StepObserver};
use super::step::{Formula, Slot};
use crate::theory::continuous::estimate::FloatWithError;
use crate::theory::continuous::payoff::{Action, Borders, Payoff, PayoffReading, Regime};
use crate::theory::game::FOLLOWER;

/// How many points of a scan are read at once.
const BATCH: usize = 32;
/// Where a formula is undefined, it is read again with this share of each
/// action added to that action's error. That spans some hundreds of floats.
const RETRY_ACTION_ERROR: f64 = 1e-13;

/// One payoff's compiled formulas, with the registers to run them in.
pub struct Machine<'a> {
    /// One formula for each action of a player who has a list, or else just
    /// one.
    formulas: &'a [Formula],
    single: Registers<1>,
    batch: Registers<BATCH>,
    /// These registers are empty unless the machine works in extended range.
    extended: Vec<ExtendedDual>,
}

/// The pairs of actions that one search goes through: the action of the player
/// `along` varies, and the `other` player's is fixed.
#[derive(Clone, Copy, PartialEq)]
struct SearchLine {
    formula: usize,
    along: usize,
    other: Action,
}

struct Registers<const N: usize> {
    lanes: Vec<DualLanes<N>>,
    /// The line that the fixed steps were last run for, and their regime.
    loaded: Option<(SearchLine, Regime)>,
}

impl<'a> Machine<'a> {
    pub fn new(formulas: &'a [Formula]) -> Self {
        let longest = formulas.iter().map(|formula| formula.steps.len()).max();
        Self {
            formulas,
            single: Registers::new(longest.unwrap_or(0)),
            batch: Registers::new(longest.unwrap_or(0)),
            extended: Vec::new(),
        }
    }
}

impl SearchLine {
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

/// Returns the number that the steps see for an action. No step reads an action
/// from a list, since each has a formula of its own.
fn point(action: Action) -> FloatWithError {
    match action {
        Action::Point(point) => point,
        Action::Listed(_) => FloatWithError::ZERO,
    }
}

impl<const N: usize> Registers<N> {
    fn new(count: usize) -> Self {
        Self {
            lanes: vec![DualLanes::ZERO; count],
            loaded: None,
        }
    }

    /// Runs the steps that stay the same along a line, unless their results are
    /// already in the registers. Returns their regime.
    #[inline(always)]
    fn load(&mut self, formula: &Formula, line: SearchLine) -> Regime {
        if let Some((loaded, regime)) = self.loaded
            && loaded == line
        {
            return regime;
        }
        let (mut other, mut recorder) = (DualLanes::ZERO, RegimeRecorder::after(Regime::default()));
        other.fill(|_| DualNumber::constant(point(line.other)));
        let steps = &formula.schedules[line.along].fixed;
        lanes::run(steps, &mut self.lanes, &other, &mut recorder);
        self.loaded = Some((line, recorder.regime));
        recorder.regime
    }
}

/// Collects the regime and the distances to borders of the first lane, as the
/// steps run.
struct RegimeRecorder {
    regime: Regime,
    borders: Borders,
}

impl RegimeRecorder {
    /// Starts from the `regime` of the steps that have already run.
    fn after(regime: Regime) -> Self {
        let borders = Borders::UNKNOWN;
        Self { regime, borders }
    }
}

impl<const N: usize> StepObserver<N> for RegimeRecorder {
    #[inline]
    fn margin(&mut self, margins: &[f64; N], slopes: &[f64; N]) {
        self.regime.compare(margins[0], slopes[0]);
        self.borders.include(margins[0], slopes[0]);
    }

    #[inline]
    fn turning(&mut self, slopes: &[f64; N]) {
        self.regime.turn(slopes[0]);
    }

    #[inline]
    fn floor(&mut self, floors: &[f64; N], margins: &[f64; N], slopes: &[f64; N]) {
        self.regime.branch(floors[0].to_bits());
        self.regime.compare(margins[0].abs(), slopes[0]);
        self.borders.include(margins[0], slopes[0]);
    }
}

impl Machine<'_> {
    fn run(&mut self, actions: &[Action; 2], along: usize) -> Option<PayoffReading> {
        let line = SearchLine::through(actions, along);
        let formula = self.formulas.get(line.formula)?;
        let mut action = DualLanes::ZERO;
        action.fill(|_| DualNumber::variable(point(actions[along])));
        let recorder = if self.extended.is_empty() {
            let mut recorder = RegimeRecorder::after(self.single.load(formula, line));
            let steps = &formula.schedules[along].moving;
            lanes::run(steps, &mut self.single.lanes, &action, &mut recorder);
            recorder
        } else {
            self.run_extended(formula, line, &action)
        };

        let registers = &self.single.lanes;
        let value = |slot: Slot| registers[slot.index()].values()[0];
        let is_defined = value(formula.result).is_finite()
            && (formula.checks.iter())
                .all(|it| value(it.reached) != 1.0 || value(it.result).is_finite());
        let result = registers[formula.result.index()].get(0);
        is_defined.then_some(PayoffReading {
            value: result.value,
            slope: result.slope.value,
            regime: recorder.regime,
            borders: recorder.borders,
        })
    }

    #[cold]
    fn run_extended(
        &mut self,
        formula: &Formula,
        line: SearchLine,
        action: &DualLanes<1>,
    ) -> RegimeRecorder {
        let (schedule, mut other) = (&formula.schedules[line.along], DualLanes::ZERO);
        other.fill(|_| DualNumber::constant(point(line.other)));
        let (floats, mut recorder) = (
            &mut self.single.lanes,
            RegimeRecorder::after(Regime::default()),
        );
        for (steps, action) in [(&schedule.fixed, &other), (&schedule.moving, action)] {
            recorder = RegimeRecorder::after(recorder.regime);
            extended::run(steps, floats, &mut self.extended, action, &mut recorder);
        }
        self.single.loaded = None;
        recorder
    }
}

impl Payoff for Machine<'_> {
    /// Reads the formula, and tries again with wider errors on the actions if
    /// it is undefined. In `if x < 10 / p then ln(10 - p * x) …`, the two
    /// margins reach zero a few floats apart. The wider errors put a point
    /// between them on both borders.
    #[inline]
    fn read(&mut self, actions: &[Action; 2], along: usize) -> Option<PayoffReading> {
        let widened = |action| match action {
            Action::Point(FloatWithError { value, error }) => Action::Point(FloatWithError {
                value,
                error: error + RETRY_ACTION_ERROR * value.abs(),
            }),
            listed => listed,
        };
        self.run(actions, along)
            .or_else(|| self.run(&actions.map(widened), along))
    }

    fn mark(
        &mut self,
        commitment: Action,
        points: &[f64],
        threshold: Option<FloatWithError>,
        marks: &mut Vec<usize>,
    ) {
        if !self.extended.is_empty() {
            return marks.extend(0..points.len());
        }
        let line =
            SearchLine::through(&[commitment, Action::Point(FloatWithError::ZERO)], FOLLOWER);
        // A parabola turns at most once, and its ends show whether it does.
        let formula = self.formulas.get(line.formula);
        if let Some(formula) = formula.filter(|it| !it.schedules[FOLLOWER].is_quadratic) {
            mark_changes(&mut self.batch, formula, line, points, threshold, marks);
        }
        marks.extend(
            points
                .len()
                .checked_sub(1)
                .into_iter()
                .flat_map(|last| [0, last]),
        );
    }

    fn is_out_of_range(&mut self, actions: &[Action; 2]) -> bool {
        let formula = self
            .formulas
            .get(SearchLine::through(actions, FOLLOWER).formula);
        formula.filter(|it| it.has_powers).is_some_and(|formula| {
            self.read(actions, FOLLOWER);
            let schedule = &formula.schedules[FOLLOWER];
            (schedule.fixed.iter().chain(&schedule.moving))
                .any(|&(slot, step)| extended::is_out_of_range(slot, step, &self.single.lanes))
        })
    }

    fn set_extended_range(&mut self, is_extended: bool) {
        let count = if is_extended {
            self.single.lanes.len()
        } else {
            0
        };
        self.extended.resize(count, ExtendedDual::default());
    }

    fn switching_values(&mut self, actions: &[Action; 2], values: &mut Vec<FloatWithError>) {
        let formula = self
            .formulas
            .get(SearchLine::through(actions, FOLLOWER).formula);
        if let Some(formula) = formula.filter(|it| it.switches.len() + it.exponents.len() > 0) {
            self.read(actions, FOLLOWER);
            let value = |slot: &Slot| self.single.lanes[slot.index()].get(0).value;
            values.extend(formula.switches.iter().map(value));
            // An exponent's size turns where it does, and also at its zeros.
            let exponents = formula.exponents.iter().map(value);
            values.extend(exponents.map(|it| if it.value < 0.0 { -it } else { it }));
        }
    }
}

/// Runs a formula at all the `points`, in batches, and marks both ends of each
/// cell in which something changes.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx+avx2"))]
fn mark_changes(
    registers: &mut Registers<BATCH>,
    formula: &Formula,
    line: SearchLine,
    points: &[f64],
    threshold: Option<FloatWithError>,
    marks: &mut Vec<usize>,
) {
    registers.load(formula, line);
    let mut action = DualLanes::ZERO;
    // Each batch starts where the last one ended, so that every cell is in one.
    for start in (0..points.len().saturating_sub(1)).step_by(BATCH - 1) {
        let count = (points.len() - start).min(BATCH);
        let mut batch = [points[start + count - 1]; BATCH];
        batch[..count].copy_from_slice(&points[start..start + count]);
        action.fill(|lane| DualNumber::variable(FloatWithError::rounded(batch[lane])));

        let (steps, mut changes) = (&formula.schedules[FOLLOWER].moving, ChangedCells::NONE);
        lanes::run(steps, &mut registers.lanes, &action, &mut changes);
        changes.conclude(formula, &registers.lanes, threshold);
        for cell in changes.cells(count - 1) {
            marks.extend([start + cell, start + cell + 1]);
        }
    }
}
