//! Compares two values part by part for an assertion, and says where they
//! differ.
//!
//! A *difference* is a place at which the comparison fails. For
//! `[1, 2] == [1, 3]` there is one: "position 1: left 2, right 3".

use std::fmt;

use super::operators::{self, Operator};
use super::{Fallible, Numbers, Style, Table, Value};
use crate::base::watch::Watch;
use crate::base::words::{counted, listed, with_separators};
use crate::theory::number::Number;

/// At most this many differences are described. The rest are only counted.
const MOST_LISTED: usize = 5;
/// The style of values that differ. It shows every digit, since the difference
/// may be in the last.
const IN_FULL: Style = Style {
    numbers: Numbers::Digits(17),
    most_items: 8,
    most_characters: 60,
};

/// The test that an assertion makes of each pair of corresponding parts.
pub struct Comparison<'a> {
    /// The operator, which must be one of the six comparisons.
    pub operator: Operator,
    /// The tolerance of `==`, `<=` or `>=` between numbers, if one was given.
    pub within: Option<&'a Number>,
    pub watch: &'a Watch,
}

/// The places at which a [`Comparison`] fails. It displays as a line for each
/// of the first few.
#[derive(Default)]
pub struct Differences {
    /// The descriptions of the first [`MOST_LISTED`] differences.
    first: Vec<String>,
    count: u64,
    /// Whether any difference is in the values' parts or shapes, so that
    /// listing the differences says more than showing the two values.
    pub are_inside: bool,
}

/// The path from the whole value to one part. It is a linked list on the stack,
/// so that an assertion that holds allocates no path.
#[derive(Clone, Copy)]
enum ValuePath<'a> {
    Whole,
    Item(&'a ValuePath<'a>, usize),
    Field(&'a ValuePath<'a>, &'a str),
    Cell {
        outer: &'a ValuePath<'a>,
        table: &'a Table,
        row: usize,
        column: usize,
    },
}

impl Differences {
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    fn add(&mut self, place: ValuePath, words: impl FnOnce() -> String) {
        self.count += 1;
        self.are_inside |= !matches!(place, ValuePath::Whole);
        if self.first.len() < MOST_LISTED {
            self.first.push(match place {
                ValuePath::Whole => words(),
                _ => format!("{place}: {}", words()),
            });
        }
    }

    fn add_pair(&mut self, place: ValuePath, left: &Value, right: &Value) {
        self.add(place, || {
            let [left, right] = [left, right].map(|side| side.describe(IN_FULL));
            format!("left {left}, right {right}")
        });
    }

    /// Adds a difference in lengths or names. Such a difference is worth
    /// listing even if its place is the whole value.
    fn add_shape(&mut self, place: ValuePath, words: impl FnOnce() -> String) {
        self.add(place, words);
        self.are_inside = true;
    }

    fn add_lengths(&mut self, place: ValuePath, noun: &str, left: usize, right: usize) {
        if left != right {
            self.add_shape(place, || {
                format!("left has {}, right has {right}", counted(left, noun))
            });
        }
    }

    /// Adds a difference for each field or column that only one side has.
    fn add_names(&mut self, place: ValuePath, noun: &str, left: &Value, right: &Value) {
        let (ours, theirs) = (left.field_names(), right.field_names());
        for (side, own, other) in [("left", &ours, &theirs), ("right", &theirs, &ours)] {
            for name in own.iter().filter(|name| !other.contains(name)) {
                self.add_shape(place, || format!("only the {side} has the {noun} `{name}`"));
            }
        }
    }
}

impl Comparison<'_> {
    pub fn differences(&self, left: &Value, right: &Value) -> Fallible<Differences> {
        let mut found = Differences::default();
        self.visit(left, right, ValuePath::Whole, &mut found)?;
        Ok(found)
    }

    /// Compares the parts at `place`, and adds their differences to `found`.
    fn visit(
        &self,
        left: &Value,
        right: &Value,
        place: ValuePath,
        found: &mut Differences,
    ) -> Fallible<()> {
        let is_equality = self.operator == Operator::Equal;
        // A number is compared with each item of a list, except by a plain
        // `==`, which compares whole values.
        let broadcasts = !is_equality || self.within.is_some();
        match (left, right) {
            _ if self.operator == Operator::Unequal => {
                if left.equals(right, self.watch)? {
                    found.add_pair(place, left, right);
                }
            }
            (Value::List(a), Value::List(b)) if is_equality || a.len() == b.len() => {
                self.watch.check()?;
                found.add_lengths(place, "item", a.len(), b.len());
                for (at, (a, b)) in a.iter().zip(b.iter()).enumerate() {
                    self.visit(a, b, ValuePath::Item(&place, at), found)?;
                }
            }
            (Value::List(list), Value::Number(_)) if broadcasts && !list.is_empty() => {
                for (at, item) in list.iter().enumerate() {
                    self.visit(item, right, ValuePath::Item(&place, at), found)?;
                }
            }
            (Value::Number(_), Value::List(list)) if broadcasts && !list.is_empty() => {
                for (at, item) in list.iter().enumerate() {
                    self.visit(left, item, ValuePath::Item(&place, at), found)?;
                }
            }
            (Value::Table(a), Value::Table(b)) if is_equality => {
                if !left.equals(right, self.watch)? {
                    found.add_names(place, "column", left, right);
                    self.visit_tables(a, b, place, found)?;
                }
            }
            (Value::Record(_), Value::Record(_)) | (Value::Solution(_), Value::Solution(_))
                if is_equality =>
            {
                found.add_names(place, "field", left, right);
                let names = right.field_names();
                for (name, ours) in left.fields(self.watch)? {
                    if names.contains(&name) {
                        let theirs = right.field(&name, self.watch)?;
                        self.visit(&ours, &theirs, ValuePath::Field(&place, &name), found)?;
                    }
                }
            }
            _ if self.holds(left, right)? => {}
            _ => found.add_pair(place, left, right),
        }
        Ok(())
    }

    fn visit_tables(
        &self,
        left: &Table,
        right: &Table,
        place: ValuePath,
        found: &mut Differences,
    ) -> Fallible<()> {
        let shared: Vec<(usize, usize)> = (left.columns().iter().enumerate())
            .filter_map(|(column, name)| Some((column, right.position(name)?)))
            .collect();
        if !shared.is_sorted_by_key(|&(_, theirs)| theirs) {
            found.add_shape(place, || {
                let names = right.columns().iter().map(|name| format!("`{name}`"));
                format!(
                    "the right has its columns in another order: {}",
                    listed(names, "and")
                )
            });
        }
        found.add_lengths(place, "row", left.rows().len(), right.rows().len());
        for (row, (ours, theirs)) in left.rows().iter().zip(right.rows()).enumerate() {
            self.watch.check()?;
            for &(column, other) in &shared {
                let cell = ValuePath::Cell {
                    outer: &place,
                    table: left,
                    row,
                    column,
                };
                self.visit(&ours[column], &theirs[other], cell, found)?;
            }
        }
        Ok(())
    }

    /// Returns whether the comparison holds for two values that are not taken
    /// apart any further.
    fn holds(&self, left: &Value, right: &Value) -> Fallible<bool> {
        let apply = |operator, a: &Value, b: &Value| operators::apply(operator, a, b, self.watch);
        let shifted = |sign, within: &Number| apply(sign, right, &within.clone().into());
        let verdict = match (self.operator, self.within, left, right) {
            (Operator::Equal, Some(within), Value::Number(a), Value::Number(b)) => {
                return Ok(a.minus(b)?.abs() <= *within);
            }
            (Operator::AtMost, Some(within), _, Value::Number(_)) => {
                apply(self.operator, left, &shifted(Operator::Add, within)?)?
            }
            (Operator::AtLeast, Some(within), _, Value::Number(_)) => {
                apply(self.operator, left, &shifted(Operator::Subtract, within)?)?
            }
            _ => apply(self.operator, left, right)?,
        };
        // The verdict can be a list only if an operand is an empty list, and
        // then no item fails.
        Ok(!matches!(verdict, Value::Bool(false)))
    }
}

impl fmt::Display for Differences {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.first.join("\n"))?;
        match self.count - self.first.len() as u64 {
            0 => Ok(()),
            more => write!(formatter, "\n… and {} more", with_separators(more)),
        }
    }
}

impl fmt::Display for ValuePath<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (outer, step) = match *self {
            Self::Whole => return Ok(()),
            Self::Item(outer, at) => (outer, format!("position {at}")),
            Self::Field(outer, name) => (outer, format!("field `{name}`")),
            Self::Cell {
                outer,
                table,
                row,
                column,
            } => {
                // The row's first cell is quoted too, since the first column
                // usually tells the rows apart.
                let names = table.columns();
                let key = match column {
                    0 => String::new(),
                    _ => format!(
                        " ({} = {})",
                        names[0],
                        table.rows()[row][0].describe(IN_FULL)
                    ),
                };
                (outer, format!("row {row}{key}, column `{}`", names[column]))
            }
        };
        match outer {
            Self::Whole => formatter.write_str(&step),
            _ => write!(formatter, "{outer}, {step}"),
        }
    }
}
