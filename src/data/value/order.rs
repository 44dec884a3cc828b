//! Sorts values by a radix sort that takes the most significant digit first.
//!
//! A *key* is a sequence of *parts*: the items of a list, the cells of a row,
//! or one value alone. Comparing two keys follows pointers all over memory. So
//! each key is given a 64-bit *digit* that never contradicts its order, and the
//! digits are sorted. Only keys that tie get a further digit.
//!
//! For example, `["site 12", 3]` has a digit for the first eight bytes of its
//! text, and then one for the 3.

use std::cmp::Ordering;
use std::mem::discriminant;

use super::{Fallible, Fault, Style, Value};
use crate::base::watch::Watch;

/// Keys that still tie after more than this many digits are sorted by comparing
/// them.
const MOST_DIGITS: usize = 64;
/// A run of at most this many keys is sorted by comparing them.
const SHORT_RUN: usize = 4;
/// A digit is a `u64`, so it holds this many bytes of a text.
const BYTES_PER_DIGIT: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Ascending,
    Descending,
}

/// The position of one digit in a key.
#[derive(Clone, Copy, Default)]
struct Cursor {
    part: usize,
    /// The offset into the part, if that is a text.
    byte: usize,
    /// The number of digits before this one.
    digits: usize,
}

struct Sorter<'a> {
    /// The keys, each of which is compared part by part.
    keys: Vec<&'a [Value]>,
    direction: Direction,
    watch: &'a Watch,
}

/// Returns the positions of the keys in sorted order, as [`sort_rows`] does for
/// rows. A key that is a list is compared item by item.
pub fn sort_keys(keys: &[Value], direction: Direction, watch: &Watch) -> Fallible<Vec<usize>> {
    let mut pattern = KindPattern::Any;
    keys.iter().try_for_each(|key| pattern.check_key(key))?;
    let parts = keys.iter().map(|key| match key {
        Value::List(list) => list,
        single => std::slice::from_ref(single),
    });
    let sorter = Sorter {
        keys: parts.collect(),
        direction,
        watch,
    };
    let mut positions = sorter.positions()?;
    // Among lists, a key of `none` has been sorted as if it were `[none]`, so
    // it must still be moved to the end.
    if let KindPattern::List(..) = pattern {
        positions.sort_by_key(|&at| keys[at].is_none());
    }
    Ok(positions)
}

/// Returns the positions of the rows in sorted order. Equal rows keep their
/// order, and `none` comes last in either direction.
pub fn sort_rows(keys: Vec<&[Value]>, direction: Direction, watch: &Watch) -> Fallible<Vec<usize>> {
    let mut places = Vec::new();
    keys.iter()
        .try_for_each(|row| KindPattern::check_parts(&mut places, row))?;
    Sorter {
        keys,
        direction,
        watch,
    }
    .positions()
}

impl Sorter<'_> {
    fn positions(&self) -> Fallible<Vec<usize>> {
        let mut run: Vec<(u64, usize)> = (0..self.keys.len()).map(|at| (0, at)).collect();
        self.sort(&mut run, Cursor::default())?;
        Ok(run.into_iter().map(|(_, position)| position).collect())
    }

    /// Sorts `run`, whose entries are a digit and a key's position. The entries
    /// must be in order of position, and their keys equal before `cursor`.
    fn sort(&self, run: &mut [(u64, usize)], cursor: Cursor) -> Fallible<()> {
        self.watch.check()?;
        if run.len() <= SHORT_RUN || cursor.digits > MOST_DIGITS {
            self.sort_by_comparing(run);
            return Ok(());
        }
        let part = |position: usize| self.keys[position].get(cursor.part);
        for (digit, position) in run.iter_mut() {
            *digit = self.digit(part(*position), cursor.byte);
        }
        // Ties are broken by position, which makes the sort stable.
        run.sort_unstable_by_key(|&(digit, position)| u128::from(digit) << 64 | position as u128);
        for tied in run
            .chunk_by_mut(|a, b| a.0 == b.0)
            .filter(|tied| tied.len() > 1)
        {
            let (first, digits) = (part(tied[0].1), cursor.digits + 1);
            let mut parts = tied.iter().map(|&(_, position)| part(position));
            let equals_first = |other: Option<&Value>| match (first, other) {
                (Some(first), Some(other)) => first.total_cmp(other).is_eq(),
                _ => first.is_none() && other.is_none(),
            };
            match first {
                _ if parts.all(equals_first) => {
                    let has_more_parts =
                        |&(_, at): &(u64, usize)| self.keys[at].len() > cursor.part + 1;
                    if tied.iter().any(has_more_parts) {
                        self.sort(
                            tied,
                            Cursor {
                                part: cursor.part + 1,
                                byte: 0,
                                digits,
                            },
                        )?;
                    }
                }
                Some(Value::Text(_)) => {
                    self.sort(
                        tied,
                        Cursor {
                            byte: cursor.byte + BYTES_PER_DIGIT,
                            digits,
                            ..cursor
                        },
                    )?;
                }
                _ => self.sort_by_comparing(tied),
            }
        }
        Ok(())
    }

    fn sort_by_comparing(&self, run: &mut [(u64, usize)]) {
        run.sort_by(|a, b| self.compare(self.keys[a.1], self.keys[b.1]));
    }

    /// Returns the digit of `part`, which for a text starts at `byte`. `part`
    /// is `None` past the end of a key.
    fn digit(&self, part: Option<&Value>, byte: usize) -> u64 {
        let ascending = match part {
            Some(Value::Bool(truth)) => u64::from(*truth),
            Some(Value::Number(number)) => number.rough_rank(),
            Some(Value::Text(text)) => {
                let (mut bytes, rest) = (
                    [0; BYTES_PER_DIGIT],
                    text.as_bytes().get(byte..).unwrap_or_default(),
                );
                (bytes.iter_mut().zip(rest)).for_each(|(place, byte)| *place = *byte);
                u64::from_be_bytes(bytes)
            }
            Some(Value::List(list)) => return self.digit(list.first(), 0),
            Some(_) => return u64::MAX,
            None => 0,
        };
        match self.direction {
            Direction::Ascending => ascending,
            Direction::Descending => !ascending,
        }
    }

    fn compare(&self, a: &[Value], b: &[Value]) -> Ordering {
        let directed = |ascending: Ordering| match self.direction {
            Direction::Ascending => ascending,
            Direction::Descending => ascending.reverse(),
        };
        let mut orders = a.iter().zip(b).map(|pair| match pair {
            (Value::List(a), Value::List(b)) => self.compare(a, b),
            (a, b) if a.is_none() || b.is_none() => a.is_none().cmp(&b.is_none()),
            (a, b) => directed(a.total_cmp(b)),
        });
        orders
            .find(|order| order.is_ne())
            .unwrap_or(directed(a.len().cmp(&b.len())))
    }
}

/// The kinds of value that the keys so far have had, place by place. It is used
/// to check that all keys can be compared before any are sorted.
enum KindPattern<'a> {
    /// No key has had anything but `none` here.
    Any,
    /// The keys have single values of the same kind as this first one.
    Like(&'a Value),
    /// The keys have lists, of which this is the first. Each item has a pattern
    /// of its own.
    List(&'a Value, Vec<KindPattern<'a>>),
}

impl<'a> KindPattern<'a> {
    fn check_parts(places: &mut Vec<Self>, parts: &'a [Value]) -> Fallible<()> {
        places.resize_with(places.len().max(parts.len()), || Self::Any);
        (places.iter_mut().zip(parts)).try_for_each(|(place, part)| place.check_key(part))
    }

    /// Checks that `key` can be compared with the earlier keys, and records its
    /// kind.
    fn check_key(&mut self, key: &'a Value) -> Fallible<()> {
        match (&mut *self, key) {
            (_, Value::None) => {}
            (Self::Like(first), _) if discriminant(*first) == discriminant(key) => {}
            (Self::Any, Value::Bool(_) | Value::Number(_) | Value::Text(_)) => {
                *self = Self::Like(key);
            }
            (Self::Any, Value::List(_)) => {
                *self = Self::List(key, Vec::new());
                self.check_key(key)?;
            }
            (Self::List(_, places), Value::List(list)) => Self::check_parts(places, list)?,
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
