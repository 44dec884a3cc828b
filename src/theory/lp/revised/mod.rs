//! The revised dual simplex with steepest-edge pricing, for programs whose
//! optimum has a large support.
//!
//! The tableau picks the most violated row, which costs nothing but takes many
//! times the pivots once the support passes a dozen or so. Steepest edge
//! (Forrest and Goldfarb) divides each violation by the length of the step that
//! it asks of the multipliers.
//!
//! Games tie all the time, so every cost is first raised by a small amount of
//! its own. Then no pivot leaves the value unchanged, and that value is still
//! an upper bound. At the optimum the true costs return, and the primal simplex
//! takes any steps that are left.

mod equation;
mod pricing;
mod refinement;
mod state;

use multiversion::multiversion;

use super::basis::{Leaving, Multiplier, Termination};
use super::inverse::Inverse;
use super::{Program, Unproved};
use crate::base::watch::Watch;
pub use refinement::{Optimality, is_worth_refining, refine};
use state::State;

/// As a multiple of the program's tolerance.
const PERTURBATION: f64 = 100.0;
/// The values are worked out afresh this often, so that rounding cannot pile
/// up.
const PIVOTS_BEFORE_REFRESH: usize = 100;
/// A violation this small that nothing can repair is taken for rounding.
const ROUNDING: f64 = 1e-9;

/// Where the pivots ended. Nothing is proved yet.
pub struct Ending {
    pub termination: Termination,
    pub inverse: Inverse,
    pub multipliers: Vec<Multiplier>,
}

impl Ending {
    fn at(state: State, termination: Termination) -> Self {
        Self {
            termination,
            multipliers: state.multipliers(&state.prices),
            inverse: state.inverse,
        }
    }

    /// The row of `leaving` must be loaded.
    fn infeasible(state: State, leaving: Leaving) -> Self {
        let mut multipliers = state.multipliers(&state.row_by_slack);
        multipliers.extend(leaving.own_multiplier());
        Self {
            termination: Termination::Infeasible,
            multipliers,
            inverse: state.inverse,
        }
    }
}

#[multiversion(targets("x86_64+avx+avx2"))]
pub fn solve(program: &dyn Program, lower_bound: f64, watch: &Watch) -> Result<Ending, Unproved> {
    let tolerance = program.accuracy().tolerance;
    let mut state = State::new(program, PERTURBATION * tolerance.min(1e-10));
    let task = watch.task("pivots", None);
    let (mut is_perturbed, mut since_refresh) = (true, 0);
    for _ in 0..1000 + 10 * (program.variables() + program.constraints()) {
        task.advance(1)?;
        if since_refresh >= PIVOTS_BEFORE_REFRESH {
            state.refresh(watch)?;
            since_refresh = 0;
        }
        if state.value() <= lower_bound {
            state.refresh(watch)?;
            since_refresh = 0;
            if state.value() <= lower_bound {
                return Ok(Ending::at(state, Termination::CutOff));
            }
        }
        let step = if let Some(leaving) = state.steepest_violation() {
            state.load_row(leaving);
            let entering = state.dual_ratio_test();
            if entering.is_none() && since_refresh == 0 {
                if state.value_of(leaving) < -ROUNDING {
                    return Ok(Ending::infeasible(state, leaving));
                }
                state.ignore(leaving);
                continue;
            }
            if let Some(entering) = entering {
                state.load_column(entering);
            }
            entering.map(|entering| (leaving, entering))
        } else if since_refresh > 0 {
            None
        } else if is_perturbed {
            state.restore_costs();
            is_perturbed = false;
            None
        } else if let Some(entering) = state.best_gain(tolerance / 64.0) {
            state.load_column(entering);
            let leaving = state.primal_ratio_test().ok_or(Unproved::Inconclusive)?;
            state.load_row(leaving);
            Some((leaving, entering))
        } else {
            return Ok(Ending::at(state, Termination::Optimal));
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
