//! Evaluates `value[…]`, which picks items, rows, columns or fields.
//!
//! Positions count from 0, and a negative one counts from the end. A *mask* is
//! a list with a truth value for each item, and picks those that are `true`.

use std::sync::Arc;

use super::{Fallible, Fault, Headings, Record, Sequence, Table, Value};
use crate::base::watch::Watch;
use crate::base::words::counted;

/// A position beyond this size that is no `i64` is reported as out of range,
/// since the advice to round it would not help.
const HUGE_POSITION: f64 = 1e18;

/// One of the comma-separated parts between the brackets.
pub enum Subscript {
    Value(Value),
    /// The first position, the last and the step of a range such as
    /// `xs[1 to -1]` or `xs[-2 to 4]`. Such a range is not evaluated to a list,
    /// since the list would be empty or would wrap round.
    Between(Box<[Value; 3]>),
}

/// The positions that a subscript picks. They count from 0 and are all in
/// range.
enum Selection {
    One(usize),
    Several(Vec<usize>),
}

impl Subscript {
    fn select(&self, length: usize) -> Fallible<Selection> {
        Ok(match self {
            Self::Value(Value::List(list)) => Selection::Several(positions(list, length)?),
            Self::Value(index) => Selection::One(position(index, length)?),
            Self::Between(parts) => Selection::Several(between(parts, length)?),
        })
    }

    /// Returns the subscript's items if it is a list that starts with a text,
    /// and so picks by name.
    fn names(&self) -> Option<&[Value]> {
        match self {
            Self::Value(Value::List(list)) if matches!(list.first(), Some(Value::Text(_))) => {
                Some(list)
            }
            _ => None,
        }
    }

    /// Picks a table's columns, by name or by position.
    fn select_columns(&self, table: &Table) -> Fallible<Selection> {
        let find = |name: &Value| table.find(name.as_text()?);
        match (self, self.names()) {
            (Self::Value(name @ Value::Text(_)), _) => find(name).map(Selection::One),
            (_, Some(names)) => Ok(Selection::Several(
                names.iter().map(find).collect::<Fallible<_>>()?,
            )),
            _ => self.select(table.columns().len()),
        }
    }
}

/// Reads an index as a position, which may be negative or out of range.
fn signed_position(index: &Value) -> Fallible<i64> {
    let hint = match index {
        Value::Number(number) => match number.to_i64() {
            Some(whole) => return Ok(whole),
            None if number.to_f64().abs() > HUGE_POSITION => {
                return Err(Fault::new(format!("position {index} is out of range")));
            }
            None => "a position is a whole number; round it with `floor` or `round`",
        },
        Value::Bool(_) => {
            "`==` compares whole values; to pick the equal items, write `filter(t, r => r.n == \
             3)` or `filter(xs, x => x == 3)`"
        }
        Value::Text(_) => {
            "positions count from 0; `position(g.leader_actions, label)` finds an action's"
        }
        Value::None => "`position` gives `none` when the item is not there",
        Value::Function(_) => "to pick by a function, write `filter(xs, f)`",
        _ => "give a whole number, a list of them, or a truth value for each item",
    };
    Err(index.mismatch("a position").hint(hint))
}

/// Turns a position that counts from the end into one that counts from 0.
fn from_start(position: i64, length: usize) -> i64 {
    position + if position < 0 { length as i64 } else { 0 }
}

#[inline]
fn position(index: &Value, length: usize) -> Fallible<usize> {
    match usize::try_from(from_start(signed_position(index)?, length)) {
        Ok(position) if position < length => Ok(position),
        _ if length == 0 => Err(Fault::new(format!(
            "this is empty, so it has no position {index}"
        ))),
        _ => Err(
            Fault::new(format!("position {index} is out of range")).hint(format!(
                "positions count from 0, up to {} here; -1 is the last",
                length - 1
            )),
        ),
    }
}

/// Returns the positions of a [`Subscript::Between`], both ends included.
fn between([first, last, step]: &[Value; 3], length: usize) -> Fallible<Vec<usize>> {
    let step = step.as_whole(i64::MIN)?;
    let (start, end) = (
        from_start(signed_position(first)?, length),
        from_start(signed_position(last)?, length),
    );
    if step == 0 {
        return Err(Fault::new("a range's step cannot be zero"));
    }
    if start != end && (start < end) != (step > 0) {
        return Ok(Vec::new());
    }
    let (start, end) = (position(first, length)?, position(last, length)?);
    let distances = (0..=start.abs_diff(end)).step_by(step.unsigned_abs() as usize);
    Ok(distances
        .map(|distance| {
            if step > 0 {
                start + distance
            } else {
                start - distance
            }
        })
        .collect())
}

/// Returns the positions that a list of positions or a mask picks.
fn positions(indices: &[Value], length: usize) -> Fallible<Vec<usize>> {
    if !indices.iter().any(|index| matches!(index, Value::Bool(_))) {
        return indices
            .iter()
            .map(|index| position(index, length))
            .collect();
    }
    if indices.len() != length {
        return Err(wrong_mask(indices.len(), length));
    }
    let mut kept = Vec::new();
    for (position, mark) in indices.iter().enumerate() {
        kept.extend(mark.as_bool()?.then_some(position));
    }
    Ok(kept)
}

fn wrong_mask(marks: usize, items: usize) -> Fault {
    Fault::new(format!(
        "this has {} for {}",
        counted(marks, "truth value"),
        counted(items, "item")
    ))
    .hint("give one for each item, as `xs[xs > 0]` does")
}

/// Whether an index is lists of lists of truth values, going by its first
/// items.
fn is_nested_mask(index: &Value) -> bool {
    let inward = std::iter::successors(Some(index), |outer| match outer {
        Value::List(list) => list.first(),
        _ => None,
    });
    matches!(inward.enumerate().last(), Some((2.., Value::Bool(_))))
}

/// Adds to `cells` the cells of nested lists at which `mask` is true, row by
/// row.
fn collect_masked(value: &Value, mask: &Value, cells: &mut Vec<Value>) -> Fallible<()> {
    let Value::List(marks) = mask else {
        cells.extend(mask.as_bool()?.then(|| value.clone()));
        return Ok(());
    };
    let items = value.as_list()?;
    if marks.len() != items.len() {
        return Err(wrong_mask(marks.len(), items.len()));
    }
    (items.iter().zip(marks.iter())).try_for_each(|(item, mark)| collect_masked(item, mark, cells))
}

impl Value {
    /// Applies the subscripts. Each goes one level further in, so the first
    /// picks rows and the second columns.
    pub fn index(&self, subscripts: &[Subscript], watch: &Watch) -> Fallible<Self> {
        let Some((first, rest)) = subscripts.split_first() else {
            return Ok(self.clone());
        };
        match (self, first) {
            (Self::List(_), Subscript::Value(mask)) if rest.is_empty() && is_nested_mask(mask) => {
                let mut cells = Vec::new();
                collect_masked(self, mask, &mut cells)?;
                Self::list(cells)
            }
            (Self::List(list), _) => match first.select(list.len())? {
                Selection::One(position) => list[position].index(rest, watch),
                Selection::Several(positions) => Sequence::List(list)
                    .take(&positions)?
                    .index_each(rest, watch),
            },
            (_, Subscript::Value(Self::Text(name))) => self.field(name, watch)?.index(rest, watch),
            (Self::Table(table), _) => index_table(table, first, rest, watch),
            _ if let Some(names) = first.names().filter(|_| rest.is_empty()) => {
                let field = |name: &Self| {
                    let name = name.as_text()?;
                    Ok((name.clone(), self.field(name, watch)?))
                };
                Ok(Record::checked(names.iter().map(field).collect::<Fallible<_>>()?)?.into())
            }
            _ if self.is_record_like() => Err(self
                .mismatch("a list or a table")
                .hint("pick a field by its name: `r.name` or `r[\"name\"]`")),
            _ => Err(self.mismatch("a list or a table")),
        }
    }

    /// Applies the subscripts inside each item of a list.
    fn index_each(self, subscripts: &[Subscript], watch: &Watch) -> Fallible<Self> {
        let Some(columns) = subscripts.first() else {
            return Ok(self);
        };
        let rows = self.as_list()?;
        let headings = rows.headings.as_deref().map(|headings| Headings {
            rows: headings.rows.clone(),
            columns: (headings.columns.as_ref()).and_then(|names| {
                match columns.select(names.len()) {
                    Ok(Selection::Several(positions)) => names.take(&positions),
                    _ => None,
                }
            }),
        });
        let items = rows.iter().map(|row| {
            watch.check()?;
            row.index(subscripts, watch)
        });
        Self::list_with_headings(headings.map(Arc::new), items)
    }
}

/// Picks from a table. `first` picks rows and the next subscript columns,
/// unless `first` is a list of names, which picks columns from every row.
fn index_table(
    table: &Table,
    first: &Subscript,
    rest: &[Subscript],
    watch: &Watch,
) -> Fallible<Value> {
    let length = table.rows().len();
    let (rows, columns, rest) = match rest.split_first() {
        _ if first.names().is_some() => (Selection::Several((0..length).collect()), first, rest),
        Some((columns, rest)) => (first.select(length)?, columns, rest),
        None => {
            return match first.select(length)? {
                Selection::One(row) => table.row(row),
                Selection::Several(rows) => Sequence::Table(table).take(&rows),
            };
        }
    };
    let cell = |row: usize, column: usize| table.rows()[row][column].clone();
    let part = |rows: &[usize], columns: &[usize]| {
        let names = columns
            .iter()
            .map(|&column| table.columns()[column].clone());
        let cells = |&row: &usize| Ok(columns.iter().map(|&column| cell(row, column)).collect());
        Table::new(names)?.with_rows(rows.iter().map(cells))
    };
    let picked = match (rows, columns.select_columns(table)?) {
        (Selection::One(row), Selection::One(column)) => cell(row, column),
        (Selection::One(row), Selection::Several(columns)) => part(&[row], &columns)?.row(0)?,
        (Selection::Several(rows), Selection::One(column)) => {
            let column = Value::list(rows.iter().map(|&row| cell(row, column)))?;
            return column.index_each(rest, watch);
        }
        (Selection::Several(rows), Selection::Several(columns)) => part(&rows, &columns)?.into(),
    };
    picked.index(rest, watch)
}
