//! Notices an answer that rests on an end which was probably meant as "no
//! limit". The model may then have no optimum at all.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::data::value::{Style, Value};

/// An end of at least this size looks arbitrary if it is a power of ten, or one
/// less than such a power.
const LEAST_ROUND_END: f64 = 9999.0;
/// An end of at least this size looks arbitrary whatever its digits.
const LEAST_HUGE_END: f64 = 1e9;

/// Returns a note if the decision called `name` has a `value` that is one of
/// its `ends`, and that end looks arbitrary.
pub fn generous_end_note(
    name: &str,
    value: f64,
    [low, high]: [f64; 2],
    span: Span,
) -> Option<Diagnostic> {
    let size = value.abs();
    let is_power_of_ten = |it: f64| libm::exp10(libm::log10(it).round()).round() == it;
    let is_round =
        size >= LEAST_ROUND_END && (is_power_of_ten(size) || is_power_of_ten(size + 1.0));
    let is_outer_end = low < high && (value == high && value > 0.0 || value == low && value < 0.0);
    (is_outer_end && (is_round || size >= LEAST_HUGE_END)).then(|| {
        let end = Value::from(value).describe(Style::CELL);
        Diagnostic::new(format!("`{name}` is at its end of {end}, so the answer depends on that end"), span)
            .hint("if the end only stands for \"no limit\", the model may have no optimum, and may lack a cost or a constraint")
    })
}
