//! Proves a degenerate vertex feasible in floats, by shrinking its basis.
//!
//! An enclosure needs every basic weight positive and every other constraint
//! slack. In a correlated equilibrium that hardly ever holds, but often for a
//! plain reason: an action is never recommended, so its weights and its
//! constraints are all zero. Without them a smaller basis is left, and that may
//! be enclosed.

use super::Program;
use super::basis::{Basic, Inverted, binding_constraints};
use super::certificate::{CertifiedVertex, Certifier};
use super::coefficients::Floats;
use super::inverse::Inverse;
use crate::base::watch::{Stopped, Watch};

/// Returns the vertex of `basis` cut down to `support`, if that is certainly
/// feasible. `support` is a guess at the positive weights, and a wrong guess
/// only costs time.
#[cold]
pub fn vertex(
    program: &dyn Program,
    basis: &[Basic],
    support: &[usize],
    watch: &Watch,
) -> Result<Option<CertifiedVertex>, Stopped> {
    if support.len() == basis.len() {
        return Ok(None);
    }
    let mut point = Vec::new();
    let reduced = Inverse::of(&Floats(program), support, binding_constraints(basis), watch)?;
    Ok(reduced.and_then(|reduced| {
        let (mut certifier, mut slacks) = (Certifier::default(), vec![0.0; program.constraints()]);
        certifier.load(program);
        reduced.point(&mut point);
        certifier.vertex(program, &reduced, &mut point, &mut slacks)
    }))
}
