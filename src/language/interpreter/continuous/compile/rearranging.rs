//! Compiles what only moves a list's items about, such as a slice or
//! `transpose`. The interpreter does the work on a list of positions, and the
//! terms then take those positions' places.

use super::term::{CompileFailure, Compiled, Term};
use crate::data::value::{Fallible, Value};

/// Applies `rearrange` to nested lists of terms. If it fails, the formula is
/// left to the interpreter, whose message will have the true values.
pub fn rearranged(
    terms: &[Term],
    rearrange: impl FnOnce(&[Value]) -> Fallible<Value>,
) -> Compiled<Term> {
    let mut leaves = Vec::new();
    let positions: Vec<Value> =
        (terms.iter().map(|term| numbered(term, &mut leaves))).collect::<Fallible<_>>()?;
    let result = rearrange(&positions).map_err(|_| CompileFailure::Unsupported)?;
    placed(&result, &leaves)
}

/// Returns a term's shape, with each leaf replaced by its position in `leaves`.
fn numbered(term: &Term, leaves: &mut Vec<Term>) -> Fallible<Value> {
    match term.items() {
        Some(items) => Value::try_list(items.iter().map(|item| numbered(item, leaves))),
        None => {
            leaves.push(term.clone());
            Ok((leaves.len() - 1).into())
        }
    }
}

fn placed(positions: &Value, leaves: &[Term]) -> Compiled<Term> {
    match positions {
        Value::List(items) => {
            let items = items.iter().map(|item| placed(item, leaves));
            Ok(Term::list(items.collect::<Compiled<_>>()?)?)
        }
        position => {
            (leaves.get(position.as_whole(0)? as usize).cloned()).ok_or(CompileFailure::Unsupported)
        }
    }
}
