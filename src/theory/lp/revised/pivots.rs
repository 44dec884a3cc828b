//! The revised simplex's main loop, from a cold start.

use multiversion::multiversion;

use super::pricing::Pricing;
use super::state::State;
use crate::base::watch::Watch;
use crate::theory::lp::Unproved;
use crate::theory::lp::basis::{Leaving, Multiplier, Termination};
use crate::theory::lp::coefficients::Coefficients;
use crate::theory::lp::inverse::Inverse;
use crate::theory::numeric::Real;

/// Each cost is raised by one to two times this multiple of the program's
/// tolerance, to break ties.
const COST_PERTURBATION: f64 = 100.0;
/// The values and prices are worked out afresh after this many pivots, so that
/// rounding cannot pile up.
const PIVOTS_BEFORE_REFRESH: usize = 100;
/// A violation up to this size that no pivot can repair is taken for rounding
/// error, and not for infeasibility. Rows are of order one.
const LARGEST_IGNORED_VIOLATION: f64 = 1e-9;
/// After this many pivots for each basic variable, every other pivot takes the
/// most violated row. Steepest edge alone makes very short steps along a run of
/// nearly parallel rows, as in price competition.
const STEEPEST_EDGE_PIVOTS_PER_BASIC: usize = 8;
/// The most pivots that [`polish`] takes. Each needs a refresh, so it is slow.
const MOST_POLISHING_PIVOTS: usize = 100;
/// [`polish`] repairs a violation only if it is more than this many times the
/// estimated rounding error of its row.
const LEAST_VIOLATION_PER_ERROR: f64 = 1000.0;
/// A looser tolerance than this does not enlarge the perturbation of the costs,
/// which the primal simplex would have to undo.
const LARGEST_PERTURBED_TOLERANCE: f64 = 1e-10;
/// The primal simplex takes a step only if its reduced cost exceeds the
/// program's tolerance over this. Smaller gains leave a gap that the
/// certificate accepts.
const GAIN_DIVISOR: f64 = 64.0;
/// The steps that a program of any size is allowed. Past its limit a run is
/// taken to be cycling, and is inconclusive.
const BASE_STEP_LIMIT: usize = 1000;
/// The further steps that are allowed for each variable and each constraint.
const STEPS_PER_ROW_OR_COLUMN: usize = 10;

/// The basis at which the pivots ended, with its multipliers. Nothing about it
/// is proved yet.
pub struct FinalBasis<T> {
    pub termination: Termination,
    pub inverse: Inverse<T>,
    pub multipliers: Vec<Multiplier>,
}

impl<T: Real> FinalBasis<T> {
    fn at(state: State<T>, termination: Termination) -> Self {
        Self {
            termination,
            multipliers: state.multipliers(&state.prices),
            inverse: state.inverse,
        }
    }

    /// Ends at a row that no pivot can repair, with the multipliers of a Farkas
    /// certificate. The row of `leaving` must be loaded.
    fn infeasible(state: State<T>, leaving: Leaving) -> Self {
        let mut multipliers = state.multipliers(&state.row_by_slack);
        multipliers.extend(leaving.own_multiplier());
        Self {
            termination: Termination::Infeasible,
            multipliers,
            inverse: state.inverse,
        }
    }
}

/// Pivots until the basis seems optimal, the program seems infeasible, or the
/// value falls to `cut_off`.
#[multiversion(targets("x86_64+avx+avx2"))]
pub fn solve<T: Real>(
    program: &dyn Coefficients<T>,
    tolerance: f64,
    cut_off: f64,
    watch: &Watch,
) -> Result<FinalBasis<T>, Unproved> {
    let mut state = State::new(
        program,
        COST_PERTURBATION * tolerance.min(LARGEST_PERTURBED_TOLERANCE),
    );
    let task = watch.task("pivots", None);
    let (mut is_perturbed, mut since_refresh) = (true, 0);
    let size = program.variables() + program.constraints();
    for pivots in 0..BASE_STEP_LIMIT + STEPS_PER_ROW_OR_COLUMN * size {
        task.advance(1)?;
        if since_refresh >= PIVOTS_BEFORE_REFRESH || state.value() <= cut_off {
            state.refresh(watch)?;
            since_refresh = 0;
            if state.value() <= cut_off {
                return Ok(FinalBasis::at(state, Termination::CutOff));
            }
        }
        let pricing = match pivots > STEEPEST_EDGE_PIVOTS_PER_BASIC * state.amounts.len()
            && pivots % 2 == 0
        {
            true => Pricing::MostViolated,
            false => Pricing::SteepestEdge,
        };
        let step = if let Some(leaving) = state.violation(pricing) {
            state.load_row(leaving);
            let entering = state.dual_ratio_test();
            if let Some(entering) = entering {
                state.load_column(entering);
            } else if since_refresh == 0 {
                if state.value_of(leaving).float() < -LARGEST_IGNORED_VIOLATION * T::TOLERANCE_SCALE
                {
                    return Ok(FinalBasis::infeasible(state, leaving));
                }
                state.ignore(leaving);
                continue;
            }
            entering.map(|entering| (leaving, entering))
        } else if since_refresh > 0 {
            None
        } else if is_perturbed {
            state.restore_costs();
            is_perturbed = false;
            None
        } else if let Some(entering) = state.best_gain(tolerance / GAIN_DIVISOR) {
            state.load_column(entering);
            let leaving = state.primal_ratio_test().ok_or(Unproved::Inconclusive)?;
            state.load_row(leaving);
            Some((leaving, entering))
        } else {
            polish(&mut state, watch)?;
            return Ok(FinalBasis::at(state, Termination::Optimal));
        };
        since_refresh = match step {
            Some((leaving, entering)) => {
                state.pivot(leaving, entering);
                since_refresh + 1
            }
            // No conclusion is drawn from values that may have drifted.
            None => PIVOTS_BEFORE_REFRESH,
        };
    }
    Err(Unproved::Inconclusive)
}

/// Repairs violations that are below the usual feasibility tolerance.
///
/// A correlated equilibrium often recommends actions with probabilities of
/// 1e-13 and less, and their constraints' slacks are as small. Those values are
/// still accurate, as they come from other small ones.
fn polish<T: Real>(state: &mut State<T>, watch: &Watch) -> Result<(), Unproved> {
    for _ in 0..MOST_POLISHING_PIVOTS {
        let Some(leaving) = state.violation(Pricing::Polishing) else {
            break;
        };
        state.load_row(leaving);
        let is_real = state.value_of(leaving).float()
            < -LEAST_VIOLATION_PER_ERROR * state.row_rounding_error();
        let Some(entering) = state.dual_ratio_test().filter(|_| is_real) else {
            break;
        };
        state.load_column(entering);
        state.pivot(leaving, entering);
        state.refresh(watch)?;
    }
    Ok(())
}
