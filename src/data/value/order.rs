//! Puts values in order, and finds the equal ones.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use smallvec::SmallVec;

use super::{Fallible, Fault, Style, Value};
use crate::base::watch::Watch;
use crate::theory::number::ranking;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Ascending,
    Descending,
}

impl Direction {
    fn order(self, ascending: Ordering) -> Ordering {
        match self {
            Self::Ascending => ascending,
            Self::Descending => ascending.reverse(),
        }
    }
}

/// The positions of `keys` from first to last. Equal ones keep their order, and
/// `none` comes last in either direction.
pub fn sorted_positions(keys: &[Value], direction: Direction) -> Fallible<Vec<usize>> {
    let mut pattern = Pattern::Any;
    keys.iter().try_for_each(|key| pattern.admit(key))?;
    Ok(ranking(
        keys.iter().map(|key| prefix(key, direction)),
        |a, b| compare(&keys[a], &keys[b], direction),
    ))
}

/// A number that never contradicts [`compare`] on keys of one pattern.
fn prefix(key: &Value, direction: Direction) -> u64 {
    let ascending = match key {
        Value::Bool(truth) => u64::from(*truth),
        Value::Number(number) => number.rough_rank(),
        Value::Text(text) => {
            let mut bytes = [0; 8];
            (bytes.iter_mut().zip(text.bytes())).for_each(|(place, byte)| *place = byte);
            u64::from_be_bytes(bytes)
        }
        Value::List(list) if !list.is_empty() => return prefix(&list[0], direction),
        Value::List(_) => 0,
        _ => return u64::MAX,
    };
    match direction {
        Direction::Ascending => ascending,
        Direction::Descending => !ascending,
    }
}

fn compare(a: &Value, b: &Value, direction: Direction) -> Ordering {
    match (a, b) {
        (Value::List(a), Value::List(b)) => (a.iter().zip(b.iter()))
            .map(|(a, b)| compare(a, b, direction))
            .find(|order| order.is_ne())
            .unwrap_or(direction.order(a.len().cmp(&b.len()))),
        _ if a.is_none() || b.is_none() => a.is_none().cmp(&b.is_none()),
        _ => direction.order(a.total_cmp(b)),
    }
}

/// The kinds that the keys so far have had, place by place.
enum Pattern<'a> {
    Any,
    Like(&'a Value),
    List(&'a Value, Vec<Pattern<'a>>),
}

impl<'a> Pattern<'a> {
    fn admit(&mut self, key: &'a Value) -> Fallible<()> {
        match (&mut *self, key) {
            (_, Value::None) => {}
            (Self::Like(first), _) if discriminant(*first) == discriminant(key) => {}
            (Self::Any, Value::Bool(_) | Value::Number(_) | Value::Text(_)) => {
                *self = Self::Like(key);
            }
            (Self::Any, Value::List(_)) => {
                *self = Self::List(key, Vec::new());
                self.admit(key)?;
            }
            (Self::List(_, places), Value::List(list)) => {
                places.resize_with(places.len().max(list.len()), || Self::Any);
                (places.iter_mut().zip(list.iter()))
                    .try_for_each(|(place, item)| place.admit(item))?;
            }
            (Self::Any, _) => {
                return Err(Fault::new(format!("{} has no order", key.kind()))
                    .hint("say what to sort by, as in `by: r => r.gain`"));
            }
            (Self::Like(first) | Self::List(first, _), _) => {
                let [first, key] = [*first, key].map(|key| key.describe(Style::CELL));
                return Err(Fault::new(format!("{first} and {key} cannot be compared"))
                    .hint("give values of one kind, or sort them as texts with `by: text`"));
            }
        }
        Ok(())
    }
}

/// Which of some values are `==`.
pub struct Classes {
    /// Where each different value first appears.
    pub firsts: Vec<usize>,
    /// For each value, its position in `firsts`.
    pub of: Vec<usize>,
}

impl Classes {
    pub fn of(values: &[Value], watch: &Watch) -> Fallible<Self> {
        let as_floats = values.iter().any(has_float);
        let mut buckets: HashMap<u64, SmallVec<[usize; 1]>> = HashMap::new();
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
        _ => false,
    }
}

/// Equal values hash alike. An exact number equals the float that it rounds to,
/// so among floats only that can be hashed.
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
        // Summed, since the order of the fields does not count.
        Value::Record(record) => {
            let fields = record.fields().iter().map(|(name, value)| {
                let mut own = DefaultHasher::new();
                name.hash(&mut own);
                hash(value, as_floats, &mut own);
                own.finish()
            });
            fields.fold(0, u64::wrapping_add).hash(hasher);
        }
        _ => discriminant(value).hash(hasher),
    }
}
