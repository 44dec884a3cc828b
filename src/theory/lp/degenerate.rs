//! Proves a degenerate vertex feasible in floats, by shrinking its basis.
//!
//! An enclosure needs every basic weight positive and every other constraint
//! slack. In a correlated equilibrium that hardly ever holds, but often for a
//! plain reason: an action is never recommended, so its weights and its
//! constraints are all zero. Without them a smaller basis is left, and that may
//! be enclosed.

use super::Program;
use super::basis::Inverted;
use super::certificate::{CertifiedVertex, Certifier};
use super::inverse::Inverse;
use super::real::Floats;
use crate::base::watch::{Stopped, Watch};

/// A smaller weight is probably zero. A wrong guess only costs time.
const NEGLIGIBLE: f64 = 1e-13;

#[cold]
pub fn vertex(
    program: &dyn Program,
    inverted: &impl Inverted,
    watch: &Watch,
) -> Result<Option<CertifiedVertex>, Stopped> {
    let mut point = Vec::new();
    inverted.point(&mut point);
    let positive = point.iter().filter(|weight| weight.amount > NEGLIGIBLE);
    let support: Vec<usize> = positive.map(|weight| weight.at).collect();
    if support.len() == point.len() {
        return Ok(None);
    }
    let reduced = Inverse::of(
        &Floats(program),
        &support,
        inverted.binding_constraints(),
        watch,
    )?;
    Ok(reduced.and_then(|reduced| {
        let (mut certifier, mut slacks) = (Certifier::default(), vec![0.0; program.constraints()]);
        certifier.load(program);
        reduced.point(&mut point);
        certifier.vertex(program, &reduced, &mut point, &mut slacks)
    }))
}
