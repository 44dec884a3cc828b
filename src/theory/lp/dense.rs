//! The dense backend: the dual simplex in floats, and a proof of what it finds.
//!
//! The method starts at the variable of greatest cost, which is dual feasible,
//! so there is no first phase. Its value only falls, so it stops early on
//! reaching the caller's lower bound. Small programs come by the million, and
//! run in a tableau whose buffers each thread reuses. A program that outgrows
//! the tableau starts again in `revised`.

use std::cell::RefCell;

use multiversion::multiversion;

use super::basis::{Basic, Inverted, Leaving, Multiplier, Termination};
use super::certificate::Certifier;
use super::coefficients::Floats;
use super::revised::{FinalBasis, Optimality};
use super::tableau::Tableau;
use super::{Extra, Program, Proof, Unproved, Weight, degenerate, revised};
use crate::base::watch::{Stopped, Watch};
use crate::theory::number::Rational;
use crate::theory::numeric::{FEASIBILITY_TOLERANCE, argmax, argmax_of_pairs, larger};

/// After this many stalled pivots in a row, the reduced costs are perturbed to
/// break a possible cycle.
const PIVOTS_BEFORE_PERTURBING: usize = 20;
/// The revised simplex takes over once the tableau has more rows than this and
/// also more than [`MOST_TABLEAU_ENTRIES`]. Its pivots cost about twice the
/// tableau's, so it does not pay sooner.
const MOST_TABLEAU_ROWS: usize = 16;
/// A tableau with no more entries than this is never too large, however many
/// rows it has.
const MOST_TABLEAU_ENTRIES: usize = 10_000;
/// The revised simplex takes over after this many pivots, whatever the size.
const MOST_TABLEAU_PIVOTS: usize = 250;
/// A program with fewer variables than this is as quickly solved exactly from
/// the start as checked at a basis that floats found.
pub const FEWEST_VARIABLES_TO_REFINE: usize = 6;
/// A value ties with the lower bound if it exceeds that by at most the
/// program's tolerance over this. The margin absorbs rounding, and leaves
/// nearly all of the tolerance for the certificate.
pub const TIE_DIVISOR: f64 = 128.0;
/// A pivot has stalled unless it lowers the value by more than this, which is a
/// few roundings of a value of order one.
const LEAST_PROGRESS: f64 = 1e-15;
/// A stalled tableau's reduced costs are perturbed by about the program's
/// tolerance over this. A much larger change would lead to a vertex that the
/// certificate rejects.
const PERTURBATION_DIVISOR: f64 = 256.0;

/// The buffers that one thread reuses for every program.
#[derive(Default)]
struct Workspace {
    tableau: Tableau,
    inputs: CertificateInputs,
}

/// What the pivots leave for the certificate, whichever method took them.
#[derive(Default)]
struct CertificateInputs {
    certifier: Certifier,
    point: Vec<Weight>,
    slacks: Vec<f64>,
    multipliers: Vec<Multiplier>,
}

thread_local! {
    static WORKSPACE: RefCell<Workspace> = RefCell::default();
}

/// The basis, point and multipliers at which pivoting in floats ended. Only the
/// bound is proved.
pub struct RelaxedSolution<'a> {
    /// A value that no feasible point exceeds. It is minus infinity if the
    /// program was proved infeasible.
    pub upper_bound: f64,
    pub basis: &'a [Basic],
    /// Whether `point` is the optimum, as far as floats can tell.
    pub is_optimal: bool,
    pub point: &'a [Weight],
    pub multipliers: &'a [Multiplier],
}

/// Proves an optimum, or proves that the program cannot beat `lower_bound` by
/// more than its tolerance.
#[inline]
pub fn improve(
    program: &(impl Program + ?Sized),
    lower_bound: f64,
    extra: &mut Extra,
    watch: &Watch,
) -> Result<Proof, Unproved> {
    WORKSPACE.with_borrow_mut(|space| solve(space, program, lower_bound, extra, watch))
}

/// Bounds a program without proving any point feasible, so ties cannot make it
/// slow. The pivots may stop as soon as the bound is down to `lower_bound`.
///
/// `read` borrows this thread's workspace, so it must not solve another
/// program.
#[inline]
pub fn relax<T>(
    program: &dyn Program,
    lower_bound: f64,
    watch: &Watch,
    read: impl FnOnce(RelaxedSolution) -> T,
) -> Result<T, Stopped> {
    WORKSPACE.with_borrow_mut(|space| {
        let found = bound(space, program, lower_bound, watch)?;
        Ok(read(RelaxedSolution {
            upper_bound: found.upper_bound,
            basis: found
                .large_basis
                .as_deref()
                .unwrap_or(space.tableau.basis()),
            is_optimal: found.termination == Termination::Optimal,
            point: &space.inputs.point,
            multipliers: &space.inputs.multipliers,
        }))
    })
}

// No version that `multiversion` compiles fuses multiplications and additions,
// so all give the same bits.
#[multiversion(targets("x86_64+avx+avx2"))]
fn solve<P: Program + ?Sized>(
    space: &mut Workspace,
    program: &P,
    lower_bound: f64,
    extra: &mut Extra,
    watch: &Watch,
) -> Result<Proof, Unproved> {
    let stop = StopRule { lower_bound, watch };
    let cut_off = cut_off(program, lower_bound);
    let Some(termination) = pivot_to_end(space, program, cut_off, watch)? else {
        return solve_large(&mut space.inputs, program.as_dyn(), stop, extra);
    };
    let Workspace { tableau, inputs } = space;
    inputs.prove(program, tableau, termination, stop, extra)
}

/// Solves, by the revised simplex, a program that outgrew the tableau.
#[multiversion(targets("x86_64+avx+avx2"))]
#[inline(never)]
fn solve_large(
    inputs: &mut CertificateInputs,
    program: &dyn Program,
    stop: StopRule,
    extra: &mut Extra,
) -> Result<Proof, Unproved> {
    let ending = solve_revised(program, cut_off(program, stop.lower_bound), stop.watch);
    let ending = match ending {
        Err(Unproved::Inconclusive) => {
            return refine(program, &[], stop.lower_bound, extra, stop.watch);
        }
        ending => ending?,
    };
    inputs.take(program, &ending);
    inputs.prove(program, &ending.inverse, ending.termination, stop, extra)
}

struct ProvedUpperBound {
    upper_bound: f64,
    termination: Termination,
    /// The basis that the revised simplex ended at, which is empty if that
    /// failed. `None` means that the tableau finished, and holds the basis.
    large_basis: Option<Vec<Basic>>,
}

#[multiversion(targets("x86_64+avx+avx2"))]
fn bound(
    space: &mut Workspace,
    program: &dyn Program,
    lower_bound: f64,
    watch: &Watch,
) -> Result<ProvedUpperBound, Stopped> {
    let (termination, large_basis) = match pivot_to_end(space, program, lower_bound, watch)? {
        Some(termination) => (termination, None),
        None => match solve_revised(program, lower_bound, watch) {
            Ok(ending) => {
                space.inputs.take(program, &ending);
                (ending.termination, Some(ending.inverse.basis().to_vec()))
            }
            Err(Unproved::Stopped(stopped)) => return Err(stopped),
            // With no multipliers, the bound is the greatest cost.
            Err(Unproved::Inconclusive) => (Termination::CutOff, Some(Vec::new())),
        },
    };
    let CertificateInputs {
        certifier,
        multipliers,
        ..
    } = &mut space.inputs;
    let upper_bound = match termination {
        Termination::Infeasible if certifier.proves_infeasible(program, multipliers) => {
            f64::NEG_INFINITY
        }
        _ => certifier.upper_bound(program, multipliers),
    };
    Ok(ProvedUpperBound {
        upper_bound,
        termination,
        large_basis,
    })
}

fn solve_revised(
    program: &dyn Program,
    cut_off: f64,
    watch: &Watch,
) -> Result<FinalBasis<f64>, Unproved> {
    revised::solve(
        &Floats(program),
        program.accuracy().tolerance,
        cut_off,
        watch,
    )
}

/// Returns the value at which the pivots stop. A value this close to the lower
/// bound is a tie, which the caller's earlier answer wins.
#[inline]
fn cut_off(program: &(impl Program + ?Sized), lower_bound: f64) -> f64 {
    lower_bound + program.accuracy().tolerance / TIE_DIVISOR
}

/// What ends a solve early: falling to the lower bound, or an interruption.
#[derive(Clone, Copy)]
struct StopRule<'a> {
    lower_bound: f64,
    watch: &'a Watch,
}

impl CertificateInputs {
    /// Takes in the multipliers, vertex and slacks of the revised simplex.
    fn take(&mut self, program: &dyn Program, ending: &FinalBasis<f64>) {
        self.multipliers.clone_from(&ending.multipliers);
        ending.inverse.point(&mut self.point);
        program.slacks(&self.point, &mut self.slacks);
    }

    /// Proves what `termination` claims, or else hands the basis to refinement.
    #[inline(always)]
    fn prove(
        &mut self,
        program: &(impl Program + ?Sized),
        inverted: &impl Inverted,
        termination: Termination,
        StopRule { lower_bound, watch }: StopRule,
        extra: &mut Extra,
    ) -> Result<Proof, Unproved> {
        let Self {
            certifier,
            point,
            slacks,
            multipliers,
        } = self;
        extra.note_binding(multipliers.iter().map(|each| each.constraint));
        let tolerance = program.accuracy().tolerance;
        let no_optimum = |error| Proof {
            optimum: None,
            error,
        };
        let proof = match termination {
            Termination::Infeasible => certifier
                .proves_infeasible(program, multipliers)
                .then(|| no_optimum(0.0)),
            Termination::CutOff => {
                let error = certifier.upper_bound(program, multipliers) - lower_bound;
                (error <= tolerance).then(|| no_optimum(error))
            }
            Termination::Optimal => {
                let upper_bound = certifier.upper_bound(program, multipliers);
                let mut vertex = certifier.vertex(program, inverted, point, slacks);
                if vertex.is_none() && program.variables() >= FEWEST_VARIABLES_TO_REFINE {
                    let support: Vec<usize> = certifier.positive(point).collect();
                    vertex =
                        degenerate::vertex(program.as_dyn(), inverted.basis(), &support, watch)?;
                }
                vertex.and_then(|mut vertex| {
                    if let Extra::Uniqueness = extra {
                        vertex.optimum.is_unique = certifier.proves_unique(
                            program,
                            inverted,
                            multipliers,
                            &vertex.optimum,
                        );
                    }
                    let gap = upper_bound - vertex.optimum.value.float;
                    (gap <= tolerance).then(|| Proof {
                        optimum: Some(vertex.optimum),
                        error: larger(gap, vertex.value_error),
                    })
                })
            }
        };
        match proof {
            Some(proof) => Ok(proof),
            None => refine(
                program.as_dyn(),
                inverted.basis(),
                lower_bound,
                extra,
                watch,
            ),
        }
    }
}

/// Finishes by exact refinement from `basis`. A small program is left
/// inconclusive, because pivots in big integers are as quick.
#[cold]
fn refine(
    program: &dyn Program,
    basis: &[Basic],
    lower_bound: f64,
    extra: &mut Extra,
    watch: &Watch,
) -> Result<Proof, Unproved> {
    if program.variables() < FEWEST_VARIABLES_TO_REFINE
        || !revised::is_worth_refining(program, basis)
    {
        return Err(Unproved::Inconclusive);
    }
    let (bound, optimality) = (
        Rational::try_from(lower_bound).ok(),
        Optimality::WithinTolerance,
    );
    revised::refine(program, basis, bound.as_ref(), optimality, extra, watch)
}

/// Runs the dual simplex in the tableau, and leaves its point and multipliers
/// in the workspace. Returns `None` if the program outgrows the tableau.
#[inline(always)]
fn pivot_to_end(
    space: &mut Workspace,
    program: &(impl Program + ?Sized),
    cut_off: f64,
    watch: &Watch,
) -> Result<Option<Termination>, Stopped> {
    let Workspace { tableau, inputs } = space;
    let CertificateInputs {
        certifier,
        point,
        slacks,
        multipliers,
    } = inputs;
    certifier.load(program);
    tableau.start(certifier.costs());
    slacks.resize(program.constraints(), 0.0);
    multipliers.clear();
    let (mut stalled, mut pivots) = (0, 0);
    let (termination, prices) = loop {
        watch.check()?;
        let value = tableau.value();
        if value <= cut_off {
            break (Termination::CutOff, &tableau.reduced_costs);
        }
        tableau.point(point);
        program.slacks(point, slacks);
        let Some(leaving) = most_violated(tableau, point, slacks) else {
            break (Termination::Optimal, &tableau.reduced_costs);
        };
        let rows = point.len();
        let is_large =
            rows > MOST_TABLEAU_ROWS && rows * program.variables() > MOST_TABLEAU_ENTRIES;
        if is_large || pivots == MOST_TABLEAU_PIVOTS {
            return Ok(None);
        }
        match leaving {
            Leaving::Basic(position) => tableau.load_basic(position),
            Leaving::Constraint(constraint) => {
                program.row(constraint, &mut tableau.pivot_row);
                tableau.substitute();
            }
        }
        let Some(slot) = tableau.entering() else {
            multipliers.extend(leaving.own_multiplier());
            break (Termination::Infeasible, &tableau.pivot_row);
        };
        tableau.pivot(leaving, slot);
        pivots += 1;
        stalled = if tableau.value() < value - LEAST_PROGRESS {
            0
        } else {
            stalled + 1
        };
        if stalled == PIVOTS_BEFORE_PERTURBING {
            tableau.perturb(program.accuracy().tolerance / PERTURBATION_DIVISOR);
        }
    };
    multipliers.extend(tableau.binding().map(|(constraint, slot)| Multiplier {
        constraint,
        amount: -prices[slot],
    }));
    Ok(Some(termination))
}

/// Returns the most negative weight or slack, unless all are within the
/// feasibility tolerance.
#[inline(always)]
fn most_violated(tableau: &Tableau, point: &[Weight], slacks: &mut [f64]) -> Option<Leaving> {
    for (constraint, _) in tableau.binding() {
        slacks[constraint] = 0.0;
    }
    let (constraint, shortfall) = argmax_of_pairs(slacks, slacks, |slack: f64, _| -slack);
    let (position, deficit) = argmax(point.iter().map(|weight| -weight.amount));
    if deficit > shortfall {
        (deficit > FEASIBILITY_TOLERANCE).then_some(Leaving::Basic(position))
    } else {
        (shortfall > FEASIBILITY_TOLERANCE).then_some(Leaving::Constraint(constraint))
    }
}
