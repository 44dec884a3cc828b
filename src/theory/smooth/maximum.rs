//! The global maximum of one function over a box, as the built-in `maximize`
//! finds it.

use super::graph::Graph;
use super::multistart::{Effort, Multistart};
use super::nelder_mead::nelder_mead;
use super::pieces::Neighbourhood;
use super::program::{SmoothProgram, rounded_point, unit_of};
use super::sampling::{Design, cluster_leaders};
use crate::base::watch::{Stopped, Watch};
use crate::theory::commitment::Ties;
use crate::theory::continuous::formula::{Formula, FormulaStep, Machine, Slot};
use crate::theory::continuous::{
    Action, ActionSpace, BlackBox, ContinuousError, ContinuousGoal, ContinuousProblem, Payoff,
    ReportedAction, SampleDetail, Scan, SearchPlayer, good_digits,
};
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::sparse::Bounds;

/// One interval is scanned at this many points if the function gives only
/// values, and at this many if it is compiled.
const SCANNED_POINTS: [usize; 2] = [201, 2001];
/// A compiled formula is cheap to evaluate, so it is searched hard.
const COMPILED_EFFORT: Effort = Effort {
    samples: 2000,
    starts: 48,
    scanned: 800,
    regimes: 1024,
    reach: Neighbourhood::Every,
};
/// A function that is not compiled is sampled this often for each variable.
const SAMPLES_PER_VARIABLE: usize = 100;
/// A function that is not compiled is climbed roughly from this many samples.
const ROUGH_STARTS: usize = 8;
/// A rough climb makes this many calls for each variable, and a fine climb this
/// many.
const CALLS_PER_VARIABLE: [usize; 2] = [60, 1000];
/// The best point is climbed again at most this many times, since a simplex can
/// collapse before it reaches the top.
const MOST_RESTARTS: usize = 6;
/// Values place a smooth peak only to about the root of a float's precision.
const PEAK_DOUBT: f64 = 1e-7;
/// A reported value is rounded at this share of its size.
const VALUE_DOUBT: f64 = 1e-13;

#[derive(Debug, Clone)]
pub struct Maximum {
    pub point: Vec<f64>,
    pub value: f64,
    /// Whether the function takes the value at the point. If not, the value is
    /// a limit at a jump.
    pub is_attained: bool,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum MaximumError {
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// The function has no value at this point, or has a pole there.
    #[error("this has no value")]
    Undefined(Vec<f64>),
    /// The search along one interval could not follow the function.
    #[error("this has more jumps and kinks than the search can follow")]
    Irregular,
}

/// Maximises the formula that `steps` work out in the slot `objective`.
pub fn maximum_of_formula(
    steps: &[FormulaStep],
    objective: Slot,
    bounds: &[Bounds],
    watch: &Watch,
) -> Result<Maximum, MaximumError> {
    if let &[only] = bounds {
        let mut graph = Graph::new(steps);
        let formulas = [objective, graph.constant(0.0)]
            .map(|it| [Formula::unchecked(graph.steps().to_vec(), it)]);
        let payoffs = formulas
            .each_ref()
            .map(|it| Box::new(Machine::new(it)) as Box<dyn Payoff>);
        return maximum_on_line(payoffs, SampleDetail::Slopes, only, watch);
    }
    let units = bounds.iter().copied().map(unit_of).collect();
    let mut program = SmoothProgram::new(&mut Graph::new(steps), units, objective, &[]);
    let search = Multistart::new(bounds.len(), COMPILED_EFFORT, 0);
    let peaks = search.peaks(&mut program, bounds, bounds, &[], watch)?;
    match (program.undefined_at, peaks.first()) {
        (None, Some(best)) => Ok(Maximum {
            point: rounded_point(&best.point, bounds),
            value: good_digits(best.value.value, best.value.error),
            is_attained: true,
        }),
        (point, _) => {
            Err(MaximumError::Undefined(point.unwrap_or_else(|| {
                bounds.iter().map(|it| it.low).collect()
            })))
        }
    }
}

/// Maximises over one interval, as the leader of a game in which the follower
/// has one action. The first of the `payoffs` is the function, and the second
/// is zero.
fn maximum_on_line(
    payoffs: [Box<dyn Payoff + '_>; 2],
    insight: SampleDetail,
    ends: Bounds,
    watch: &Watch,
) -> Result<Maximum, MaximumError> {
    let points = SCANNED_POINTS[usize::from(matches!(insight, SampleDetail::Slopes))];
    let [function, zero] = payoffs;
    let mut problem = ContinuousProblem {
        choices: [
            ActionSpace::Interval(Scan::new(ends.low, ends.high, points)),
            ActionSpace::List(1),
        ],
        players: [
            SearchPlayer::new(LEADER, function, ContinuousGoal::Maximise),
            SearchPlayer::new(FOLLOWER, zero, ContinuousGoal::Maximise),
        ],
        insight,
        ties: Ties::Optimistic,
        watch,
    };
    let position = |action: ReportedAction| match action {
        ReportedAction::Point(point) => vec![point],
        ReportedAction::Listed(_) => vec![ends.low],
    };
    match problem.solve() {
        Ok(found) => Ok(Maximum {
            point: position(found.actions[LEADER]),
            value: found.utilities[LEADER],
            is_attained: found.attained,
        }),
        Err(ContinuousError::Stopped(stopped)) => Err(stopped.into()),
        Err(
            ContinuousError::Undefined { actions, .. } | ContinuousError::Unbounded { actions, .. },
        ) => Err(MaximumError::Undefined(position(actions[LEADER].into()))),
        Err(_) => Err(MaximumError::Irregular),
    }
}

/// Maximises a function that gives only its values, and `None` where it has
/// none.
pub fn maximum_by_values(
    values: &mut dyn FnMut(&[f64]) -> Option<f64>,
    bounds: &[Bounds],
    watch: &Watch,
) -> Result<Maximum, MaximumError> {
    if let &[only] = bounds {
        let function = BlackBox::new(|actions: &[Action; 2]| match actions[LEADER] {
            Action::Point(point) => values(&[point.value]),
            Action::Listed(_) => None,
        });
        let zero = BlackBox::new(|_: &[Action; 2]| Some(0.0));
        return maximum_on_line(
            [Box::new(function), Box::new(zero)],
            SampleDetail::Values,
            only,
            watch,
        );
    }
    let function = &mut |point: &[f64]| {
        watch.check()?;
        values(point).ok_or_else(|| MaximumError::Undefined(point.to_vec()))
    };
    let count = bounds.len();
    let design = Design::new(count, SAMPLES_PER_VARIABLE * count, 0);
    let mut samples = Vec::new();
    for sample in 0..design.len() {
        let coordinate = |it: usize| design.coordinate(sample, it, bounds[it]);
        let point: Vec<f64> = (0..count).map(coordinate).collect();
        samples.push((function(&point)?, point));
    }
    samples.sort_by(|a, b| b.0.total_cmp(&a.0));
    let points: Vec<&[f64]> = samples.iter().map(|it| &it.1[..]).collect();
    let [rough, fine] = CALLS_PER_VARIABLE.map(|calls| calls * count);
    let (mut best, mut value) = (Vec::new(), f64::NEG_INFINITY);
    for start in cluster_leaders(&points, bounds, ROUGH_STARTS) {
        let found = nelder_mead(function, points[start], bounds, rough)?;
        if found.1 > value {
            (best, value) = found;
        }
    }
    for _ in 0..MOST_RESTARTS {
        let before = value;
        (best, value) = nelder_mead(function, &best, bounds, fine)?;
        if value - before <= VALUE_DOUBT * value.abs() {
            break;
        }
    }
    // The point loses its doubtful digits, unless that moves it off a cliff.
    let shortened = |(&it, &bounds): (&f64, &Bounds)| {
        bounds.nearest(good_digits(it, PEAK_DOUBT * it.abs().max(unit_of(bounds))))
    };
    let short: Vec<f64> = best.iter().zip(bounds).map(shortened).collect();
    let short_value = function(&short)?;
    if value - short_value <= PEAK_DOUBT * PEAK_DOUBT.sqrt() * value.abs() {
        (best, value) = (short, short_value);
    }
    Ok(Maximum {
        point: best,
        value: good_digits(value, VALUE_DOUBT * value.abs()),
        is_attained: true,
    })
}
