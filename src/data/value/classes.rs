//! Sorts values into equivalence classes under `==`, by hashing them.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use smallvec::SmallVec;

use super::{Fallible, Value};
use crate::base::watch::Watch;

/// The equivalence classes of some values, numbered in the order in which they
/// first appear. For `[7, 5, 7]`, `firsts` is `[0, 1]` and `of` is `[0, 1, 0]`.
pub struct Classes {
    /// The position of the first value of each class.
    pub firsts: Vec<usize>,
    /// The class of each value, as an index into `firsts`.
    pub of: Vec<usize>,
}

impl Classes {
    pub fn of(values: &[Value], watch: &Watch) -> Fallible<Self> {
        let as_floats = values.iter().any(has_float);
        let mut buckets: HashMap<u64, SmallVec<usize, 1>> = HashMap::new();
        let (mut firsts, mut of) = (Vec::new(), Vec::with_capacity(values.len()));
        for (position, value) in values.iter().enumerate() {
            watch.check()?;
            let mut hasher = DefaultHasher::new();
            hash(value, as_floats, &mut hasher);
            let bucket = buckets.entry(hasher.finish()).or_default();
            let mut found = None;
            for &class in bucket.iter() {
                if value.equals(&values[firsts[class]], watch)? {
                    found = Some(class);
                    break;
                }
            }
            of.push(found.unwrap_or_else(|| {
                bucket.push(firsts.len());
                firsts.push(position);
                firsts.len() - 1
            }));
        }
        Ok(Self { firsts, of })
    }
}

fn has_float(value: &Value) -> bool {
    match value {
        Value::Number(number) => !number.is_exact(),
        Value::List(list) => list.iter().any(has_float),
        Value::Record(record) => record.fields().iter().any(|(_, value)| has_float(value)),
        Value::Table(table) => table.rows().iter().flatten().any(has_float),
        _ => false,
    }
}

/// Hashes a value so that equal values hash alike. An exact number equals the
/// float that it rounds to. So if any value holds a float, `as_floats` must be
/// set, and every number is then hashed as its nearest float.
fn hash(value: &Value, as_floats: bool, hasher: &mut DefaultHasher) {
    match value {
        Value::Bool(truth) => truth.hash(hasher),
        Value::Number(number) if as_floats => number.rough_rank().hash(hasher),
        Value::Number(number) => match number.as_small() {
            Some(small) => (small.numerator, small.denominator).hash(hasher),
            None => number.to_rational().hash(hasher),
        },
        Value::Text(text) => text.hash(hasher),
        Value::List(list) => {
            list.len().hash(hasher);
            list.iter().for_each(|item| hash(item, as_floats, hasher));
        }
        // The fields' hashes are summed, since their order does not count.
        Value::Record(record) => {
            let fields = record.fields().iter().map(|(name, value)| {
                let mut own = DefaultHasher::new();
                name.hash(&mut own);
                hash(value, as_floats, &mut own);
                own.finish()
            });
            fields.fold(0, u64::wrapping_add).hash(hasher);
        }
        Value::Table(table) => {
            let cells = table.rows().iter().flatten();
            cells.for_each(|cell| hash(cell, as_floats, hasher));
        }
        Value::Game(game) => game.fingerprint(hasher),
        Value::Solution(_) | Value::Run(_) => {
            let utility = value.field("leader_utility", &Watch::default());
            utility.iter().for_each(|it| hash(it, true, hasher));
        }
        _ => discriminant(value).hash(hasher),
    }
}
