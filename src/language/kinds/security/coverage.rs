//! Reads a coverage that a script gives. A *coverage* is the probability that
//! the defender covers each target.

use std::collections::HashMap;

use crate::base::words::{counted, suggestion};
use crate::data::value::{Fallible, Fault, PROBABILITY_SUM_TOLERANCE, Value};
use crate::theory::game::Actions;
use crate::theory::number::{Number, Rational, rounded};
use crate::theory::security::Coverage;

/// An error shows the total coverage to this many significant digits.
const TOTAL_DIGITS: usize = 6;

/// A total of floats that exceeds the resources by no more than this share of
/// them is taken for a solver's own rounding, and is not scaled down.
const SOLVER_ROUNDING: f64 = 1e-12;

/// Reads a probability for each target, or else a list of the targets that are
/// surely covered. A list that could be either is read as probabilities.
pub fn read(value: &Value, targets: &Actions, resources: usize) -> Fallible<Coverage> {
    let list = match value {
        Value::List(list) => list,
        Value::Text(_) => std::slice::from_ref(value),
        _ => {
            let fault = value.mismatch("a probability for each target, or a list of targets");
            return Err(match value {
                Value::Solution(_) => fault.hint("give its `.coverage`"),
                _ => fault,
            });
        }
    };
    let numbers: Option<Vec<&Number>> = list.iter().map(|item| item.as_number().ok()).collect();
    let is_chance = |number: &&Number| (Number::ZERO..=Number::ONE).contains(number);
    match numbers {
        Some(numbers) if numbers.len() == targets.len() && numbers.iter().all(is_chance) => {
            of_chances(&numbers, resources)
        }
        numbers => match (positions(list, targets), numbers) {
            (Ok(covered), _) if covered.len() <= resources => {
                Ok(Coverage::pure(targets.len(), covered))
            }
            (Ok(covered), _) => Err(exceeds_resources(&covered.len().to_string(), resources)),
            (Err(fault), None) => Err(fault),
            (Err(_), Some(numbers)) => Err(Fault::new(
                match numbers.iter().position(|it| !is_chance(it)) {
                    Some(at) if numbers.len() == targets.len() => format!(
                        "target {} has a coverage of {}, which is not from 0 to 1",
                        targets.label(at),
                        numbers[at]
                    ),
                    _ => format!(
                        "expected a probability for each of {}, but this has {}",
                        counted(targets.len(), "target"),
                        counted(numbers.len(), "number")
                    ),
                },
            )),
        },
    }
}

fn exceeds_resources(total: &str, resources: usize) -> Fault {
    Fault::new(format!(
        "this covers {total} targets in all, with {}",
        counted(resources, "resource")
    ))
}

/// Makes a coverage from a probability for each target. A total that exceeds
/// the resources by up to [`PROBABILITY_SUM_TOLERANCE`] is scaled down to them,
/// since typed probabilities may be rounded. A greater total is an error.
fn of_chances(chances: &[&Number], resources: usize) -> Fallible<Coverage> {
    let floats = chances.iter().map(|chance| chance.to_f64());
    let (total, most): (f64, _) = (floats.clone().sum(), resources as f64);
    if total > most + PROBABILITY_SUM_TOLERANCE || total > 0.0 && resources == 0 {
        return Err(exceeds_resources(&rounded(total, TOTAL_DIGITS), resources));
    }
    if !chances.iter().all(|chance| chance.is_exact()) {
        let scale = if total > most * (1.0 + SOLVER_ROUNDING) {
            most / total
        } else {
            1.0
        };
        return Ok(Coverage::of_floats(floats.map(|chance| chance * scale)));
    }
    let mut exact: Vec<Rational> = chances.iter().map(|chance| chance.to_rational()).collect();
    if total > most * (1.0 - PROBABILITY_SUM_TOLERANCE) {
        let total = exact
            .iter()
            .fold(Rational::ZERO, |sum, chance| sum + chance);
        if total > resources.into() {
            let scale = Rational::from(resources) / total;
            exact.iter_mut().for_each(|chance| *chance *= &scale);
        }
    }
    Ok(Coverage::of_exact(exact))
}

/// Returns the positions of the `named` targets, and refuses one that is
/// unknown or listed twice.
fn positions(named: &[Value], targets: &Actions) -> Fallible<Vec<usize>> {
    let mut places: HashMap<String, Option<usize>> = (targets.labels().enumerate())
        .map(|(at, label)| (label.literal(), Some(at)))
        .collect();
    let position = |name: &Value| match places.get_mut(&name.as_label()?.literal()) {
        Some(place) => {
            (place.take()).ok_or_else(|| Fault::new(format!("the target {name} is listed twice")))
        }
        None => {
            let names: Vec<String> = targets.labels().map(|label| label.to_string()).collect();
            Err(
                Fault::new(format!("there is no target {name}")).hint(suggestion(
                    &name.as_label()?.to_string(),
                    "targets",
                    &names,
                )),
            )
        }
    };
    named.iter().map(position).collect()
}
