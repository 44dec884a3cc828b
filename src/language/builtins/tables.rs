//! The built-ins that make and reshape tables.
//!
//! `pivot` turns a *long* table, which has a row for each pair of keys, into a
//! *wide* one, in which one key picks the row and the other picks the column:
//!
//! ```text
//! n   k   u
//! 1  10  10         n  10  20
//! 1  20  20   -->   1  10  20
//! 2  10  20         2  20  none
//! ```

use std::collections::HashSet;
use std::sync::Arc;

use crate::base::limits;
use crate::base::watch::Watch;
use crate::data::value::{
    Classes, Context, Fallible, Fault, List, Numbers, Pivot, Record, Style, Table, Value,
};
use crate::language::interpreter::readers::{ANY, Borrowed, LIST, Optional, Owned, TEXT, TEXTS};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};

/// This many significant digits tell any two floats apart.
const ROUND_TRIP_DIGITS: usize = 17;

const COLUMNS: Parameter<Borrowed<Value>> = Parameter::required("columns", ANY);
const ROWS: Parameter<Optional<Borrowed<Arc<List>>>> = Parameter::named(
    "rows",
    LIST,
    "After a list of names: lists of cells, or records.",
)
.or_by_position();

const LONG_TABLE: Parameter<Borrowed<Table>> =
    Parameter::required("table", Borrowed::new(Type::Any, Value::as_table));
const ROW_KEYS: Parameter<Optional<Owned<Vec<Arc<str>>>>> = Parameter::named(
    "rows",
    TEXTS,
    "The column whose values each get a row, or a list of columns.",
)
.or_by_position();
const COLUMN_KEY: Parameter<Optional<Borrowed<str>>> = Parameter::named(
    "columns",
    TEXT,
    "The column whose values each get a column.",
)
.or_by_position();
const VALUES: Parameter<Optional<Borrowed<str>>> =
    Parameter::named("values", TEXT, "The column that fills the cells.").or_by_position();

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "table",
        parameters: &[&COLUMNS, &ROWS],
        help: "A table from a record of columns, from a list of records, or from column names \
               and rows. In Rhai, `push` adds a row.",
        example: "table({n: [2, 3], square: [4, 9]})\ntable([{n: n, square: n^2} for n in 2 to \
                  3])\ntable([\"n\", \"square\"], [[2, 4], [3, 9]])",
        gives: Type::Table,
        fields: Vec::new,
        body: table,
    },
    Builtin {
        name: "pivot",
        parameters: &[&LONG_TABLE, &ROW_KEYS, &COLUMN_KEY, &VALUES],
        help: "A wide table from a long one, in order of first appearance. The new columns are \
               named by their values as text, a mean keeps its standard error, and a missing \
               pair is `none`.",
        example: "let t = experiment { sweep n in 1 to 2; sweep k in [10, 20]; measure u = n * k \
                  }\npivot(t, rows: \"n\", columns: \"k\", values: \"u\")",
        gives: Type::Table,
        fields: Vec::new,
        body: pivot,
    },
];

fn table(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    // The first argument either gives the whole table, or only names its
    // columns.
    let complete = arguments.map(&COLUMNS, |columns| match columns {
        _ if arguments.is_given(&ROWS) => Ok(None),
        Value::Table(table) => Ok(Some(Table::clone(table))),
        Value::Record(record) => of_columns(record).map(Some),
        Value::List(list) if list.first().is_some_and(Value::is_record_like) => {
            of_records(list, &context.environment.watch).map(Some)
        }
        Value::List(list) if matches!(list.first(), Some(Value::List(_))) => {
            Err(Fault::new("these rows have no column names")
                .hint("give them first: `table([\"a\", \"b\"], rows)`"))
        }
        _ => Ok(None),
    })?;
    if let Some(table) = complete {
        return Ok(table.into());
    }
    let mut table = Table::new(arguments.map(&COLUMNS, Value::as_texts)?)?;
    arguments.map(&ROWS, |rows| {
        let mut rows = rows.iter().flat_map(|rows| rows.iter());
        rows.try_for_each(|row| table.push_value(row))
    })?;
    Ok(table.into())
}

/// Makes a table with a column for each field of a record. A field that is not
/// a list fills its whole column.
pub fn of_columns(record: &Record) -> Fallible<Table> {
    let fields = record.fields();
    let mut lengths = fields.iter().filter_map(|(name, value)| match value {
        Value::List(list) => Some((name, list.len())),
        _ => None,
    });
    let height = match lengths.next() {
        None => fields.len().min(1),
        Some((first, height)) => match lengths.find(|(_, length)| *length != height) {
            None => height,
            Some((other, length)) => {
                return Err(Fault::new(format!(
                    "the columns differ in length: `{first}` has {height}, and `{other}` has \
                     {length}"
                )));
            }
        },
    };
    let row = |row: usize| {
        let cells = fields.iter().map(|(_, value)| match value {
            Value::List(list) => list[row].clone(),
            same => same.clone(),
        });
        Ok(cells.collect())
    };
    Table::new(fields.iter().map(|(name, _)| name.clone()))?.with_rows((0..height).map(row))
}

/// Makes a table with a row for each record. The first record names the
/// columns. A result, or any other value that is like a record, counts as one.
pub fn of_records(records: &[Value], watch: &Watch) -> Fallible<Table> {
    let mut table = Table::new(records.first().map(Value::field_names).unwrap_or_default())?;
    for (position, record) in records.iter().enumerate() {
        watch.check()?;
        let pushed = match record {
            Value::Record(_) => table.push_value(record),
            _ if record.is_record_like() => {
                table.push_value(&Record::new(record.fields(watch)?)?.into())
            }
            _ => Err(record.mismatch("a record")),
        };
        pushed.map_err(|fault| fault.note(format!("at position {position}"), None))?;
    }
    Ok(table)
}

fn pivot(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (long, watch) = (arguments.get(&LONG_TABLE)?, &context.environment.watch);
    let missing = || {
        Fault::new("it must be given")
            .hint("write `pivot(t, rows: \"n\", columns: \"t\", values: \"gain\")`")
    };
    let find = |name: Option<&str>| long.find(name.ok_or_else(missing)?);
    let kept: Vec<usize> = arguments.map(&ROW_KEYS, |names| {
        let names = names.ok_or_else(missing)?;
        names.iter().map(|name| long.find(name)).collect()
    })?;
    let key = |row: &Vec<Value>| Value::list(kept.iter().map(|&at| row[at].clone()));
    let keys: Vec<Value> = long.rows().iter().map(key).collect::<Fallible<_>>()?;
    let rows = Classes::of(&keys, watch)?;
    let (across, values) = (
        arguments.map(&COLUMN_KEY, find)?,
        arguments.map(&VALUES, find)?,
    );
    let headings = long.cells_of(across)?;
    let headings = headings.as_list()?;
    let columns = Classes::of(headings, watch)?;
    // Each heading gets a column of values, and beside it a column of their
    // standard errors if the long table has those.
    let sources: Vec<usize> = [values].into_iter().chain(long.errors_of(values)).collect();

    let names = column_names(columns.firsts.iter().map(|&at| &headings[at]));
    let names = names.iter().flat_map(|name| {
        let both = [name.as_str().into(), format!("{name}_se").into()];
        both.into_iter().take(sources.len())
    });
    let wide = Table::new(
        kept.iter()
            .map(|&at| long.columns()[at].clone())
            .chain(names),
    )?;
    let wide = wide.with_pivot(Pivot {
        kept: kept.len(),
        across: long.columns()[across].clone(),
        values: long.columns()[values].clone(),
    });
    let width = wide.columns().len();
    limits::LIST_ITEMS.check(rows.firsts.len().saturating_mul(width))?;
    // A cell holds `Nothing` until it is filled, so that a repeated pair of
    // keys is noticed even if its value is `none`.
    let start = |&first: &usize| {
        let own = kept.iter().map(|&at| long.rows()[first][at].clone());
        own.chain(std::iter::repeat(Value::Nothing))
            .take(width)
            .collect()
    };
    let mut cells: Vec<Vec<Value>> = rows.firsts.iter().map(start).collect();
    for (at, row) in long.rows().iter().enumerate() {
        let places = &mut cells[rows.of[at]][kept.len() + columns.of[at] * sources.len()..];
        if !matches!(places[0], Value::Nothing) {
            return Err(repeated_pair(long, row, kept.iter().chain([&across])));
        }
        for (place, &source) in places.iter_mut().zip(&sources) {
            *place = row[source].clone().stored();
        }
    }
    let filled = |row: Vec<Value>| Ok(row.into_iter().map(Value::stored).collect());
    Ok(wide.with_rows(cells.into_iter().map(filled))?.into())
}

/// Names the new columns by their headings as `text` writes them. If that would
/// make two names the same, all are written in full.
fn column_names<'a>(headings: impl Iterator<Item = &'a Value> + Clone) -> Vec<String> {
    let short: Vec<String> = headings
        .clone()
        .map(|heading| heading.words(Style::PRINTED))
        .collect();
    if short.iter().collect::<HashSet<_>>().len() == short.len() {
        return short;
    }
    let full = Style::whole(Numbers::Digits(ROUND_TRIP_DIGITS));
    headings.map(|heading| heading.describe(full)).collect()
}

/// Makes the error for two rows of the long table that have the same keys.
fn repeated_pair<'a>(long: &Table, row: &[Value], keys: impl Iterator<Item = &'a usize>) -> Fault {
    let parts: Vec<String> = keys
        .map(|&at| format!("{} = {}", long.columns()[at], row[at]))
        .collect();
    Fault::new(format!("more than one row has {}", parts.join(", ")))
        .hint("add the column that tells them apart to `rows`, or `filter` the table first")
}
