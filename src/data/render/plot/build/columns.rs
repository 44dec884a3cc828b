//! Reads a table's columns as the parts of a plot: its panels, its measures and
//! its categories. `mod.rs` defines these terms.

use std::collections::HashMap;
use std::sync::Arc;

use crate::base::limits;
use crate::data::render::plot::axis::{Limits, Scale};
use crate::data::value::{Fallible, Fault, Numbers, Style, Table, Value};

/// The style of a value at a tick or in a legend.
pub const LABEL_STYLE: Style = Style {
    numbers: Numbers::Page {
        places: None,
        is_typeset: true,
    },
    ..Style::CELL
};

/// The rows of one panel.
pub struct Facet {
    /// The panel's title, such as "n = 3", if the table is split into panels.
    pub name: Option<String>,
    pub rows: Vec<usize>,
}

/// Returns a facet for each value of `column`, or one with every row if no
/// column is given.
pub fn facets(table: &Table, column: Option<&str>) -> Fallible<Vec<Facet>> {
    let rows = 0..table.rows().len();
    let Some(name) = column else {
        return Ok(vec![Facet {
            name: None,
            rows: rows.collect(),
        }]);
    };
    let values = Distinct::of(table, table.find(name)?, rows.clone());
    limits::PLOT_PANELS.check(values.names.len())?;
    let facet = |value: &String| Facet {
        name: Some(name_and_value(name, value)),
        rows: Vec::new(),
    };
    let mut facets: Vec<Facet> = values.names.iter().map(facet).collect();
    rows.for_each(|row| facets[values.of_row[row]].rows.push(row));
    Ok(facets)
}

/// Returns a label such as "n = 3", or only the value if the column has no
/// name.
pub fn name_and_value(column: &str, value: &str) -> String {
    match column {
        "" => value.to_owned(),
        _ => format!("{column} = {value}"),
    }
}

pub fn find(table: &Table, name: Option<&Arc<str>>) -> Fallible<Option<usize>> {
    name.map(|name| table.find(name)).transpose()
}

pub fn find_all(table: &Table, names: &[Arc<str>]) -> Fallible<Vec<usize>> {
    names.iter().map(|name| table.find(name)).collect()
}

/// Returns the first column that is not `taken`.
pub fn first_unused(table: &Table, taken: &[Option<usize>]) -> Option<usize> {
    (0..table.columns().len()).find(|&column| !taken.contains(&Some(column)))
}

/// Returns the columns that have a cell to draw. It leaves out those that are
/// `taken`, the count of `trials` and the standard errors.
pub fn measures(
    table: &Table,
    taken: &[Option<usize>],
    is_drawable: fn(&Value) -> bool,
) -> Vec<usize> {
    let is_measure = |&column: &usize| {
        let name = &*table.columns()[column];
        !taken.contains(&Some(column))
            && name != "trials"
            && !name.ends_with("_se")
            && table.rows().iter().any(|row| is_drawable(&row[column]))
    };
    (0..table.columns().len()).filter(is_measure).collect()
}

pub fn is_number(value: &Value) -> bool {
    matches!(value, Value::Number(_))
}

pub fn float(value: &Value) -> Option<f64> {
    match value {
        Value::Number(number) => Some(number.to_f64()),
        _ => None,
    }
}

/// Whether a column holds anything but numbers and `none`, and so is drawn as
/// categories.
pub fn is_categorical(table: &Table, column: usize) -> bool {
    table
        .rows()
        .iter()
        .any(|row| !matches!(row[column], Value::Number(_) | Value::None))
}

/// Returns the rows whose cell in `column` lies within `limits`. It fails if
/// limits are given for a column of names. `option` names the limits in that
/// error.
pub fn rows_within(
    table: &Table,
    column: usize,
    limits: Limits,
    option: &str,
) -> Fallible<Vec<usize>> {
    if limits.is_given() && is_categorical(table, column) {
        let name = &table.columns()[column];
        return Err(Fault::new(format!(
            "`{option}` needs numbers, and `{name}` holds names"
        ))
        .hint("`filter` the table to the rows that you want"));
    }
    let is_within = |&row: &usize| {
        !limits.is_given() || float(&table.rows()[row][column]).is_some_and(|it| limits.holds(it))
    };
    Ok((0..table.rows().len()).filter(is_within).collect())
}

pub fn nothing_to_plot() -> Fault {
    Fault::new("there are no numbers to plot")
        .hint("choose columns with `x:` and `y:`; a log axis shows only positive values")
}

pub fn nothing_within(option: &str) -> Fault {
    Fault::new(format!("nothing to plot lies within `{option}`"))
        .hint("widen it, or leave an end to the data with `none`")
}

/// The different values that some rows have in a column, in the order in which
/// they first appear.
pub struct Distinct {
    /// The label of each value.
    pub names: Vec<String>,
    /// The first row that has each value.
    pub firsts: Vec<usize>,
    /// For each row of the table, the index of its value. It is 0 for a row
    /// that was not looked at.
    pub of_row: Vec<usize>,
}

impl Distinct {
    pub fn of(table: &Table, column: usize, rows: impl Iterator<Item = usize>) -> Self {
        let (mut firsts, mut positions) = (Vec::new(), HashMap::new());
        let (cell, mut of_row) = (
            |row: usize| &table.rows()[row][column],
            vec![0; table.rows().len()],
        );
        for row in rows {
            let key = cell(row).describe(Style::whole(Numbers::Plain));
            of_row[row] = *positions.entry(key).or_insert_with(|| {
                firsts.push(row);
                firsts.len() - 1
            });
        }
        let names = firsts
            .iter()
            .map(|&row| cell(row).words(LABEL_STYLE))
            .collect();
        Self {
            names,
            firsts,
            of_row,
        }
    }

    /// Finds the different values among all the table's rows.
    pub fn in_all(table: &Table, column: usize) -> Self {
        Self::of(table, column, 0..table.rows().len())
    }

    /// Returns a scale with a category for each value.
    pub fn scale(&self, are_numbers: bool) -> Scale {
        Scale::Categories {
            names: self.names.clone(),
            are_numbers,
        }
    }
}
