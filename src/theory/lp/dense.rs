//! The dense backend: a dual simplex tuned for small programs that come by the
//! million.
//!
//! It starts at the best variable, which is dual feasible, so there is no first
//! phase. Its value only falls, so it stops early on reaching the caller's
//! lower bound.

use std::cell::RefCell;

use multiversion::multiversion;

use super::certificate::{CertifiedVertex, Certifier, Multiplier};
use super::tableau::{Basic, Leaving, Tableau};
use super::vectors::{argmax, larger};
use super::{Extra, Program, Proof, Unproved, Weight};
use crate::base::watch::{Stopped, Watch};

/// Smaller violations are left for the certificate to judge.
const VIOLATION: f64 = 1e-12;
const PIVOTS_BEFORE_PERTURBING: usize = 20;

#[derive(Default)]
struct Workspace {
    tableau: Tableau,
    certifier: Certifier,
    point: Vec<Weight>,
    slacks: Vec<f64>,
    multipliers: Vec<Multiplier>,
}

thread_local! {
    static WORKSPACE: RefCell<Workspace> = RefCell::default();
}

enum Termination {
    Optimal,
    /// The value fell to the lower bound.
    CutOff,
    /// Nothing can repair this row.
    Infeasible(Leaving),
}

#[inline]
pub fn improve(
    program: &impl Program,
    lower_bound: f64,
    extra: &mut Extra,
    watch: &Watch,
) -> Result<Proof, Unproved> {
    WORKSPACE.with_borrow_mut(|space| {
        let mut answer = solve(space, program, lower_bound, watch);
        let Workspace {
            tableau,
            certifier,
            multipliers,
            ..
        } = space;
        match (extra, &mut answer) {
            (Extra::Binding(binding), _) => {
                **binding = multipliers
                    .iter()
                    .map(|multiplier| multiplier.constraint)
                    .collect();
            }
            (
                Extra::Uniqueness,
                Ok(Proof {
                    optimum: Some(optimum),
                    ..
                }),
            ) => {
                optimum.is_unique = certifier.proves_unique(program, tableau, multipliers, optimum);
            }
            _ => {}
        }
        answer
    })
}

/// Where pivoting in floats ends, with no attempt at a proof: a guess for the
/// exact backend.
#[cold]
pub fn final_basis(
    program: &dyn Program,
    lower_bound: f64,
    watch: &Watch,
) -> Result<Vec<Basic>, Stopped> {
    WORKSPACE.with_borrow_mut(
        |space| match pivot_to_end(space, program, lower_bound, watch) {
            Err(Unproved::Stopped(stopped)) => Err(stopped),
            _ => Ok(space.tableau.basis.clone()),
        },
    )
}

// No version fuses multiplications and additions, so all give the same bits.
#[multiversion(targets("x86_64+avx+avx2"))]
fn solve<P: Program>(
    space: &mut Workspace,
    program: &P,
    lower_bound: f64,
    watch: &Watch,
) -> Result<Proof, Unproved> {
    let tolerance = program.accuracy().tolerance;
    let termination = pivot_to_end(space, program, lower_bound, watch)?;
    let Workspace {
        tableau,
        certifier,
        point,
        slacks,
        multipliers,
    } = space;

    let prices = if let Termination::Infeasible(_) = termination {
        &tableau.pivot_row
    } else {
        &tableau.reduced_costs
    };
    multipliers.clear();
    multipliers.extend(tableau.binding().map(|(constraint, slot)| Multiplier {
        constraint,
        amount: -prices[slot],
    }));
    let proof = match termination {
        Termination::Infeasible(leaving) => {
            if let Leaving::Constraint(constraint) = leaving {
                multipliers.push(Multiplier {
                    constraint,
                    amount: 1.0,
                });
            }
            certifier
                .proves_infeasible(program, multipliers)
                .then_some(Proof {
                    optimum: None,
                    error: 0.0,
                })
        }
        Termination::CutOff => {
            let error = certifier.upper_bound(program, multipliers) - lower_bound;
            (error <= tolerance).then_some(Proof {
                optimum: None,
                error,
            })
        }
        Termination::Optimal => {
            let upper_bound = certifier.upper_bound(program, multipliers);
            certifier.vertex(program, tableau, point, slacks).and_then(
                |CertifiedVertex {
                     optimum,
                     value_error,
                 }| {
                    let gap = upper_bound - optimum.value.float;
                    (gap <= tolerance).then(|| Proof {
                        optimum: Some(Box::new(optimum)),
                        error: larger(gap, value_error),
                    })
                },
            )
        }
    };
    proof.ok_or(Unproved::Inconclusive)
}

#[inline(always)]
fn pivot_to_end(
    space: &mut Workspace,
    program: &(impl Program + ?Sized),
    lower_bound: f64,
    watch: &Watch,
) -> Result<Termination, Unproved> {
    let Workspace {
        tableau,
        certifier,
        point,
        slacks,
        ..
    } = space;
    // A value this close to the lower bound is a tie, and the earlier answer
    // keeps it.
    let lower_bound = lower_bound + program.accuracy().tolerance / 128.0;
    certifier.load(program);
    tableau.start(certifier.costs());
    slacks.resize(program.constraints(), 0.0);
    let mut stalled = 0;
    // A cycle that survives perturbation runs out of pivots and goes to the
    // exact backend.
    for _ in 0..200 + 30 * (program.variables() + program.constraints()) {
        watch.check()?;
        let value = tableau.value();
        if value <= lower_bound {
            return Ok(Termination::CutOff);
        }
        tableau.point(point);
        program.slacks(point, slacks);
        let Some(leaving) = most_violated(tableau, point, slacks) else {
            return Ok(Termination::Optimal);
        };
        match leaving {
            Leaving::Basic(position) => tableau.load_basic(position),
            Leaving::Constraint(constraint) => {
                program.row(constraint, &mut tableau.pivot_row);
                tableau.substitute();
            }
        }
        let Some(slot) = tableau.entering() else {
            return Ok(Termination::Infeasible(leaving));
        };
        tableau.pivot(leaving, slot);
        stalled = if tableau.value() < value - 1e-15 {
            0
        } else {
            stalled + 1
        };
        if stalled == PIVOTS_BEFORE_PERTURBING {
            tableau.perturb(program.accuracy().tolerance / 256.0);
        }
    }
    Err(Unproved::Inconclusive)
}

#[inline(always)]
fn most_violated(tableau: &Tableau, point: &[Weight], slacks: &mut [f64]) -> Option<Leaving> {
    for (constraint, _) in tableau.binding() {
        slacks[constraint] = 0.0;
    }
    let (constraint, shortfall) = argmax(slacks.iter().map(|slack| -slack));
    let (position, deficit) = argmax(point.iter().map(|weight| -weight.amount));
    if deficit > shortfall {
        (deficit > VIOLATION).then_some(Leaving::Basic(position))
    } else {
        (shortfall > VIOLATION).then_some(Leaving::Constraint(constraint))
    }
}
