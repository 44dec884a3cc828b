//! What the simplex methods and the certificates mean by a basis.
//!
//! A basis is a support of k variables with k equations: that the variables sum
//! to one, and k − 1 binding constraints. M is the k × k matrix of those
//! equations on the support, so the vertex is one column of M⁻¹.

use super::Weight;

/// A basic variable, and one of the basis's equations.
#[derive(Debug, Clone, Copy)]
pub struct Basic {
    pub variable: usize,
    /// The constraint that the equation holds at zero, or `None` for the
    /// equation that the variables sum to one.
    pub binding: Option<usize>,
}

/// What leaves the basis in a pivot, and so falls or rises to zero.
#[derive(Debug, Clone, Copy)]
pub enum Leaving {
    /// The slack of this constraint leaves, so the constraint becomes binding.
    Constraint(usize),
    /// The variable at this position in the basis leaves the support.
    Basic(usize),
}

impl Leaving {
    /// Returns the multiplier, 1, of a leaving constraint. If no pivot can
    /// repair that constraint, it is part of the proof of infeasibility.
    #[inline]
    pub fn own_multiplier(self) -> Option<Multiplier> {
        match self {
            Self::Constraint(constraint) => Some(Multiplier {
                constraint,
                amount: 1.0,
            }),
            Self::Basic(_) => None,
        }
    }
}

/// The Lagrange multiplier, or dual value, of one constraint.
#[derive(Debug, Clone, Copy)]
pub struct Multiplier {
    pub constraint: usize,
    pub amount: f64,
}

/// Why a simplex method in floats stopped. The reason is not proved yet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Termination {
    Optimal,
    /// The value fell to the lower bound.
    CutOff,
    /// Nothing can repair a violated row.
    Infeasible,
}

/// A basis with an estimate of M⁻¹, which may have drifted any distance.
pub trait Inverted {
    fn basis(&self) -> &[Basic];
    /// Returns an entry of M⁻¹: how much the variable at `position` rises for
    /// each unit on the right of `equation`.
    fn inverse(&self, position: usize, equation: usize) -> f64;
    /// Returns the determinant of M, up to sign.
    fn determinant(&self) -> f64;
    /// Writes the basic variables' values, in the order of the basis.
    fn point(&self, out: &mut Vec<Weight>);

    #[inline]
    fn binding_constraints(&self) -> impl Iterator<Item = usize> {
        binding_constraints(self.basis())
    }
}

#[inline]
pub fn binding_constraints(basis: &[Basic]) -> impl Iterator<Item = usize> {
    basis.iter().filter_map(|basic| basic.binding)
}
