//! Certificates of optimality by weak duality, with a bound on every rounding.
//!
//! The program is to maximise c·x over probability vectors with Gx ≥ 0. A float
//! solver offers a vertex x and multipliers y ≥ 0, and two things are proved
//! here:
//!
//! - No feasible point is worth more than the largest entry of c + yG. That
//!   holds for any y ≥ 0.
//! - x is feasible, by a check in integers if the rows lie on a grid, and by an
//!   [`Enclosure`] otherwise.
//!
//! The solver then accepts x if the bound exceeds c·x by at most the program's
//! tolerance.
//!
//! Invariant: every bound is worked out from the program's own rows. The
//! tableau only suggests where to look, so its rounding can cost a certificate
//! but never give a false one.
//!
//! For example, take c = (4, 3) and one row G = (−1, 1). With y = ½, c + yG =
//! (3½, 3½), so nothing is worth more than 3½. G is on a grid, and the vertex
//! (½, ½), scaled to the integers (1, 1), has a slack of exactly 0 and is worth
//! 3½. So it is optimal.

use std::ops::Range;

use smallvec::SmallVec;

use super::basis::{Inverted, Multiplier};
use super::enclosure::Enclosure;
use super::{Mix, ObjectiveValue, Optimum, Program, Weight};
use crate::theory::numeric::{add_compensated, add_multiple, dot_product_error, larger};

/// The largest error in a weight of an accepted vertex, as a share of that
/// weight. A relative bound makes every expectation accurate, even that of a
/// huge payoff with a tiny probability.
const WEIGHT_ACCURACY: f64 = 1e-10;
/// A vertex gets a step of iterative refinement if its support is at least this
/// large. A smaller support is reached in too few pivots to drift.
const SMALLEST_REFINED_SUPPORT: usize = 5;
/// A sum of more rows than this is compensated, so that its error does not grow
/// with its length.
const LONGEST_PLAIN_SUM: usize = 32;
/// The factors by which a vertex may be scaled to integers. A true factor is a
/// whole determinant, so it is at least 1. Past the upper end, the weights'
/// errors are too magnified for rounding to find the integers.
const WHOLE_VERTEX_SCALES: Range<f64> = 0.5..1e11;
/// The most grid steps that the scaled weights may sum to. It is well below
/// 2⁵³, so that floats work out every slack without rounding.
const MOST_GRID_STEPS: f64 = 1e14;
/// How far a scaled weight may be from an integer. A weight that is further off
/// shows that the determinant or the vertex has drifted.
const MOST_DISTANCE_TO_WHOLE: f64 = 0.01;

/// A point that is certainly feasible.
pub struct CertifiedVertex {
    pub optimum: Box<Optimum>,
    /// How far the optimum's float value can be from the point's true value.
    pub value_error: f64,
}

/// Proves bounds and vertices, in buffers that are reused from one program to
/// the next. Call [`Certifier::load`] first for each program.
#[derive(Default)]
pub struct Certifier {
    costs: Vec<f64>,
    /// The vector c + yG for the last multipliers y, or yG after a test of
    /// infeasibility.
    sums: Vec<f64>,
    /// A bound on the error in each entry of `sums`.
    sum_error: f64,
    row: Vec<f64>,
    enclosure: Enclosure,
}

/// Returns a value that no feasible point exceeds. Any multipliers give a true
/// bound, and better ones give a tighter bound.
#[inline(always)]
pub fn upper_bound(program: &(impl Program + ?Sized), multipliers: &[Multiplier]) -> f64 {
    let mut certifier = Certifier::default();
    certifier.load(program);
    certifier.upper_bound(program, multipliers)
}

impl Certifier {
    #[inline]
    pub fn load(&mut self, program: &(impl Program + ?Sized)) {
        for buffer in [&mut self.costs, &mut self.sums, &mut self.row] {
            buffer.resize(program.variables(), 0.0);
        }
        program.costs(&mut self.costs);
    }

    pub fn costs(&self) -> &[f64] {
        &self.costs
    }

    /// Returns the bound of weak duality: for any y ≥ 0, no feasible point is
    /// worth more than maxᵢ (c + yG)ᵢ. Negative multipliers count as zero.
    #[inline(always)]
    pub fn upper_bound(
        &mut self,
        program: &(impl Program + ?Sized),
        multipliers: &[Multiplier],
    ) -> f64 {
        self.sums.copy_from_slice(&self.costs);
        self.greatest_sum(
            program,
            multipliers,
            program.accuracy().cost_error(multipliers.len()),
        )
    }

    /// Whether the multipliers are a Farkas certificate. If yG is negative
    /// everywhere, no probability vector satisfies all the rows.
    #[inline]
    pub fn proves_infeasible(
        &mut self,
        program: &(impl Program + ?Sized),
        multipliers: &[Multiplier],
    ) -> bool {
        self.sums.fill(0.0);
        self.greatest_sum(program, multipliers, 0.0) < 0.0
    }

    /// Adds yG to `sums`, and returns an upper bound on the greatest entry.
    /// `cost_error` bounds the error in what `sums` held before.
    #[inline(always)]
    fn greatest_sum(
        &mut self,
        program: &(impl Program + ?Sized),
        multipliers: &[Multiplier],
        cost_error: f64,
    ) -> f64 {
        let positive = || multipliers.iter().filter(|each| each.amount > 0.0);
        let mut terms = multipliers.len();
        if terms > LONGEST_PLAIN_SUM {
            self.add_compensated(program.as_dyn(), &mut positive());
            terms = 1;
        } else {
            for multiplier in positive() {
                program.row(multiplier.constraint, &mut self.row);
                add_multiple(&mut self.sums, multiplier.amount, &self.row);
            }
        }
        let total = (multipliers.iter()).fold(0.0, |sum, each| sum + larger(0.0, each.amount));
        self.sum_error = cost_error + total * program.accuracy().slack_error(terms);
        self.sums
            .iter()
            .fold(f64::NEG_INFINITY, |most, &sum| larger(most, sum))
            + self.sum_error
    }

    #[inline(never)]
    fn add_compensated(
        &mut self,
        program: &dyn Program,
        multipliers: &mut dyn Iterator<Item = &Multiplier>,
    ) {
        let mut lost = vec![0.0; self.sums.len()];
        for multiplier in multipliers {
            program.row(multiplier.constraint, &mut self.row);
            add_compensated(&mut self.sums, &mut lost, multiplier.amount, &self.row);
        }
        add_multiple(&mut self.sums, 1.0, &lost);
    }

    /// Returns the basis's vertex, if it is certainly feasible. `point` must
    /// hold the vertex as floats found it, and is overwritten. The slack of
    /// each tight constraint is left at zero.
    #[inline(always)]
    pub fn vertex(
        &mut self,
        program: &(impl Program + ?Sized),
        inverted: &impl Inverted,
        point: &mut Vec<Weight>,
        slacks: &mut [f64],
    ) -> Option<CertifiedVertex> {
        let is_whole = verify_in_integers(program, inverted, point, slacks);
        if !is_whole {
            inverted.point(point);
            if !(self.enclose_vertex(program, inverted, point)
                && self.is_feasible(program, inverted, point, slacks))
            {
                return None;
            }
        }
        let total: f64 = point.iter().map(|weight| weight.amount).sum();
        // The optimum is built in its box, since moving one costs a small game
        // 1% of its time.
        let mut optimum = Box::new(Optimum {
            mix: Mix::default(),
            value: ObjectiveValue::from_float(0.0),
            tight: SmallVec::new(),
            is_unique: false,
        });
        for weight in point.iter().filter(|weight| weight.amount > 0.0) {
            optimum.mix.weights.push(Weight {
                at: weight.at,
                amount: weight.amount / total,
            });
        }
        optimum.mix.weights.sort_unstable_by_key(|weight| weight.at);
        let value = optimum.mix.expectation(|variable| self.costs[variable]);
        optimum.value.float = value;
        let mut value_error = 4.0 * program.accuracy().cost_error(point.len());
        if !is_whole {
            let effects = point.iter().zip(&self.enclosure.errors);
            value_error += effects
                .map(|(weight, error)| error * (self.costs[weight.at] - value).abs())
                .sum::<f64>();
        }
        for (constraint, _) in slacks
            .iter()
            .enumerate()
            .filter(|(_, slack)| **slack == 0.0)
        {
            optimum.tight.push(constraint);
        }
        Some(CertifiedVertex {
            optimum,
            value_error,
        })
    }

    /// Refines `point`, and returns whether every weight is then positive and
    /// known to [`WEIGHT_ACCURACY`].
    #[inline(always)]
    fn enclose_vertex(
        &mut self,
        program: &(impl Program + ?Sized),
        inverted: &impl Inverted,
        point: &mut [Weight],
    ) -> bool {
        let enclosure = &mut self.enclosure;
        if !enclosure.verify(program, inverted) {
            return false;
        }
        if point.len() >= SMALLEST_REFINED_SUPPORT {
            enclosure.refine(point);
        }
        enclosure.bound(program, point);
        // A weight that may be zero is a degenerate vertex's, and no refinement
        // would settle it.
        enclosure.is_within(WEIGHT_ACCURACY, point)
            || enclosure.is_within(1.0, point)
                && enclosure.refine_exactly(program.as_dyn(), point, WEIGHT_ACCURACY)
    }

    /// Returns the variables whose weights in `point` the last call of
    /// [`Certifier::vertex`] found to be certainly positive.
    pub fn positive<'a>(&'a self, point: &'a [Weight]) -> impl Iterator<Item = usize> + 'a {
        let bounded = point.iter().zip(&self.enclosure.errors);
        bounded.filter_map(|(weight, &error)| (weight.amount > error).then_some(weight.at))
    }

    /// Whether every constraint that is not binding holds at the true vertex,
    /// allowing for the enclosure's errors in `point`.
    #[inline(always)]
    fn is_feasible(
        &mut self,
        program: &(impl Program + ?Sized),
        inverted: &impl Inverted,
        point: &[Weight],
        slacks: &mut [f64],
    ) -> bool {
        program.slacks(point, slacks);
        let accuracy = program.accuracy();
        let distance: f64 = self.enclosure.errors.iter().sum();
        let margin = 2.0 * (accuracy.slack_error(point.len()) + distance * accuracy.row_size);
        // Infinity marks the binding constraints, which hold by definition.
        for constraint in inverted.binding_constraints() {
            slacks[constraint] = f64::INFINITY;
        }
        for (constraint, slack) in slacks.iter_mut().enumerate() {
            if *slack == f64::INFINITY {
                *slack = 0.0;
            } else if *slack <= margin {
                program.row(constraint, &mut self.row);
                *slack = match self
                    .enclosure
                    .is_positive(program.as_dyn(), &self.row, point)
                {
                    // A row that is zero all over the support is tight whatever
                    // the weights.
                    None => 0.0,
                    Some(true) => margin,
                    Some(false) => return false,
                };
            }
        }
        true
    }

    /// Whether every move away from `optimum` certainly loses. `multipliers`
    /// must be those of the last call of [`Certifier::upper_bound`].
    ///
    /// The basis's true multipliers make c + yG constant on the support. The
    /// float ones nearly do, so the inverse's norm bounds how far they are from
    /// the true ones.
    pub fn proves_unique(
        &mut self,
        program: &(impl Program + ?Sized),
        inverted: &impl Inverted,
        multipliers: &[Multiplier],
        optimum: &Optimum,
    ) -> bool {
        let is_at_basis = multipliers
            .iter()
            .all(|multiplier| optimum.tight.contains(&multiplier.constraint));
        if !is_at_basis || !self.enclosure.verify(program, inverted) {
            return false;
        }
        let level = optimum.value.float;
        let gaps = inverted
            .basis()
            .iter()
            .map(|basic| (self.sums[basic.variable] - level).abs() + self.sum_error);
        let drift = gaps.sum::<f64>()
            * self.enclosure.inverse_norm()
            * (1.0 + dot_product_error(self.sums.len()));
        let margin = 2.0 * (self.sum_error + drift * program.accuracy().row_size);
        let is_basic = |variable| {
            inverted
                .basis()
                .iter()
                .any(|basic| basic.variable == variable)
        };
        multipliers
            .iter()
            .all(|multiplier| multiplier.amount > drift)
            && (0..self.sums.len())
                .all(|variable| self.sums[variable] + margin < level || is_basic(variable))
    }
}

/// Whether the vertex can be proved feasible in integers that floats hold.
///
/// With rows on a grid, the determinant times the vertex is whole (Cramer's
/// rule). Rounding it gives weights whose slacks floats compute without error,
/// so exact ties stay on the fast path. `point` is overwritten, even if the
/// check fails.
#[inline]
fn verify_in_integers(
    program: &(impl Program + ?Sized),
    inverted: &impl Inverted,
    point: &mut [Weight],
    slacks: &mut [f64],
) -> bool {
    let Some(step) = program.accuracy().step else {
        return false;
    };
    let scale = inverted
        .binding_constraints()
        .fold(inverted.determinant().abs(), |scale, _| scale / step);
    if !WHOLE_VERTEX_SCALES.contains(&scale) || scale / step > MOST_GRID_STEPS {
        return false;
    }
    for weight in point.iter_mut() {
        let whole = (weight.amount * scale + 0.5).floor();
        if whole < 0.0 || (whole - weight.amount * scale).abs() > MOST_DISTANCE_TO_WHOLE {
            return false;
        }
        weight.amount = whole;
    }
    program.slacks(point, slacks);
    point.iter().any(|weight| weight.amount > 0.0) && slacks.iter().all(|&slack| slack >= 0.0)
}
