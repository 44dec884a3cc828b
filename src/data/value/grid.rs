//! Converts between nested lists and a *grid*: one flat array with a size for
//! each level of nesting.
//!
//! For example, `[[1, 2, 3], [4, 5, 6]]` has the sizes `[2, 3]` and the cells 1
//! to 6.

use std::sync::Arc;

use super::{Fallible, Fault, Headings, Value};
use crate::base::words::{counted, dimensions};
use crate::theory::equilibrium::Joint;
use crate::theory::game::{Payoffs, Shape};
use crate::theory::lp::{Mix, Precision};
use crate::theory::number::Number;

/// The probabilities that a user gives may sum to this much more or less than
/// 1, as when they are rounded to four places.
pub const PROBABILITY_SUM_TOLERANCE: f64 = 1e-3;

pub struct Grid {
    /// The length of the lists at each level, from the outermost. This is empty
    /// for a single value.
    pub sizes: Vec<usize>,
    pub cells: Vec<Value>,
    pub headings: Option<Arc<Headings>>,
}

impl Grid {
    /// Flattens nested lists, and fails unless all at one level have the same
    /// length.
    pub fn of(value: &Value) -> Fallible<Self> {
        if let Value::Table(_) = value {
            let fault = value.mismatch("a vector or a matrix");
            return Err(fault
                .hint("give a column, as in `t.name`, or a list of rows, as `read_matrix` does"));
        }
        let (mut sizes, mut first) = (Vec::new(), Some(value));
        while let Some(Value::List(list)) = first {
            sizes.push(list.len());
            first = list.first();
        }
        let headings = match value {
            Value::List(list) => list.headings.clone(),
            _ => None,
        };
        let mut cells = Vec::new();
        flatten(value, &sizes, &mut cells)?;
        Ok(Self {
            sizes,
            cells,
            headings,
        })
    }

    /// Describes the grid's sizes for a message.
    pub fn size_words(&self) -> String {
        match self.sizes[..] {
            [] => "a single value".into(),
            [length] => format!("a flat list of {length}"),
            _ => dimensions(self.sizes.iter().copied()),
        }
    }

    pub fn payoffs(&self) -> Fallible<Payoffs> {
        Ok(Payoffs::new(
            self.cells
                .iter()
                .map(|cell| cell.as_number().cloned())
                .collect::<Fallible<_>>()?,
        )?)
    }

    /// Reads the cells as probabilities, which must have these `sizes`, and
    /// scales them to sum to exactly 1. They stay exact if all of them are.
    pub fn distribution(&self, sizes: &[usize]) -> Fallible<Mix> {
        if self.sizes != sizes {
            let wanted = dimensions(sizes.iter().copied());
            return Err(Fault::new(format!(
                "expected {wanted} probabilities, but this is {}",
                self.size_words()
            )));
        }
        let numbers: Vec<&Number> = self
            .cells
            .iter()
            .map(Value::as_number)
            .collect::<Fallible<_>>()?;
        if let Some(negative) = numbers.iter().find(|&&number| *number < Number::ZERO) {
            return Err(Fault::new(format!(
                "a probability cannot be negative, but one is {negative}"
            )));
        }
        let floats: Vec<f64> = numbers.iter().map(|number| number.to_f64()).collect();
        let total: f64 = floats.iter().sum();
        if (total - 1.0).abs() > PROBABILITY_SUM_TOLERANCE {
            return Err(Fault::new(format!(
                "the probabilities sum to {}, not 1",
                Number::Float(total)
            )));
        }
        Ok(match numbers.iter().all(|number| number.is_exact()) {
            true => Mix::of_exact(
                &numbers
                    .iter()
                    .map(|number| number.to_rational())
                    .collect::<Vec<_>>(),
            ),
            false => Mix::of_floats(&floats),
        })
    }

    /// Builds lists that are nested as deep as there are `sizes`, and fills
    /// them from `cells`.
    pub fn nest(sizes: &[usize], cells: &mut dyn Iterator<Item = Number>) -> Fallible<Value> {
        match sizes {
            [] => Ok(cells.next().into()),
            [length] => Value::reals(cells.take(*length)),
            [length, inner @ ..] => Value::try_list((0..*length).map(|_| Self::nest(inner, cells))),
        }
    }

    /// Returns a joint distribution as nested lists, with a level for each
    /// player.
    pub fn nest_joint(joint: &Joint, shape: &Shape, precision: Precision) -> Fallible<Value> {
        Self::nest(
            shape.sizes(),
            &mut precision
                .spread(&joint.0, shape.cells(), |cell| cell)?
                .into_iter(),
        )
    }
}

fn flatten(value: &Value, sizes: &[usize], cells: &mut Vec<Value>) -> Fallible<()> {
    match (value, sizes) {
        (Value::List(list), [size, inner @ ..]) if list.len() == *size => {
            list.iter().try_for_each(|item| flatten(item, inner, cells))
        }
        (Value::List(list), [size, ..]) => {
            let message = format!(
                "the rows differ in length: one has {}, but the first has {size}",
                counted(list.len(), "cell")
            );
            Err(Fault::new(message))
        }
        (Value::List(_), []) | (_, [_, ..]) => Err(Fault::new(
            "these lists are not nested evenly: some items are lists and some are not",
        )),
        (_, []) => {
            cells.push(value.clone());
            Ok(())
        }
    }
}
