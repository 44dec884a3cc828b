//! Takes a value apart into plain values and puts it together again, for Python
//! to pickle. A *snapshot* is a list: the name of a *layout*, and then the
//! parts that this layout has. The record `{a: 1, b: 2}` becomes `["record",
//! ["a", "b"], [1, 2]]`.
//!
//! Every kind of result is restored as a [`StoredResult`], so only a new kind
//! of game needs a new layout.
//!
//! Users keep pickles, so a layout's parts never change. A new layout gets a
//! new name, and the old one is still restored: see tests/saved/pickles.

use std::sync::Arc;

use super::display;
use super::stored::StoredResult;
use crate::base::source::Span;
use crate::data::value::{
    Context, Fallible, Fault, GameSnapshot, Pivot, Record, StrategyColumn, Table, Value,
};
use crate::language::{builtins, kinds};
use crate::theory::lp::Precision;

// These layouts belong to no one kind of game. A kind may name others of its
// own.
const RECORD: &str = "record";
const TABLE: &str = "table";
const RESULT: &str = "result";
const SCRIPT: &str = "script";

/// Returns the snapshot of a record, a table, a result or a game. Its parts may
/// hold such values in turn, which are not taken apart here.
pub fn snapshot(value: &Value, context: &Context) -> Fallible<Value> {
    let (layout, parts) = match value {
        Value::Record(record) => {
            let (names, values): (Vec<_>, Vec<_>) = record.fields().iter().cloned().unzip();
            (RECORD, vec![texts(&names)?, Value::list(values)?])
        }
        Value::Table(table) => (TABLE, table_parts(table)?),
        Value::Solution(_) | Value::Run(_) => (RESULT, result_parts(value, context)?),
        Value::Game(game) => match game.snapshot()? {
            GameSnapshot::Script(script) => (SCRIPT, vec![script.as_str().into()]),
            GameSnapshot::Parts { layout, parts } => (layout, parts),
        },
        _ => {
            return Err(Fault::new(format!("{} cannot be pickled", value.kind()))
                .hint("send the script that defines it, and run that in a session"));
        }
    };
    Value::list([layout.into()].into_iter().chain(parts))
}

/// Rebuilds the value that a snapshot describes.
pub fn restore(snapshot: &Value, context: &mut Context) -> Fallible<Value> {
    let unknown = || Fault::new("this pickle is damaged, or from a later release of stk");
    let (layout, parts) = snapshot.as_list()?.split_first().ok_or_else(unknown)?;
    let layout = &**layout.as_text()?;
    Ok(match (layout, parts) {
        (RECORD, [names, values]) => record(names, values)?.into(),
        (TABLE, [names, rows, pivot, actions]) => table(names, rows, pivot, actions)?.into(),
        (
            RESULT,
            [
                names,
                values,
                unlisted_names,
                unlisted,
                is_exact,
                is_run,
                text,
                html,
            ],
        ) => Value::Solution(Arc::new(StoredResult {
            fields: record(names, values)?,
            unlisted: record(unlisted_names, unlisted)?,
            precision: if is_exact.as_indicator()? {
                Precision::Exact
            } else {
                Precision::Float
            },
            is_run: is_run.as_indicator()?,
            text: text.as_text()?.to_string(),
            html: html.as_text().ok().map(ToString::to_string),
        })),
        (kinds::types::LAYOUT, [_, _]) => {
            let types = builtins::named("types").ok_or_else(unknown)?;
            types.invoke(parts, &[], Span::NOWHERE, context)?
        }
        (SCRIPT, [script]) => {
            let source = (context.environment).add_source(
                "<pickle>".into(),
                "".into(),
                script.as_text()?.to_string(),
            );
            builtins::last_game_in(&source, None, context)?
        }
        _ => kinds::restore(layout, parts).ok_or_else(unknown)??,
    })
}

fn texts(names: &[impl AsRef<str>]) -> Fallible<Value> {
    Value::list(names.iter().map(AsRef::as_ref))
}

fn record(texts: &Value, values: &Value) -> Fallible<Record> {
    Record::new(
        texts
            .as_texts()?
            .into_iter()
            .zip(values.as_list()?.iter().cloned()),
    )
}

/// Returns a table's column names, its rows, its pivot if it has one, and the
/// actions of each column that holds strategies.
fn table_parts(table: &Table) -> Fallible<Vec<Value>> {
    let rows = table
        .rows()
        .iter()
        .map(|row| Value::list(row.iter().cloned()));
    let pivot = table.pivot().map(|it| {
        Value::list([
            it.kept.into(),
            Value::from(&*it.across),
            Value::from(&*it.values),
        ])
    });
    let actions = (0..table.columns().len()).map(|column| match table.actions_of(column) {
        Some(actions) => Value::list(actions.labels()),
        None => Ok(Value::None),
    });
    Ok(vec![
        texts(table.columns())?,
        Value::try_list(rows)?,
        pivot.transpose()?.into(),
        Value::try_list(actions)?,
    ])
}

fn table(columns: &Value, rows: &Value, pivot: &Value, actions: &Value) -> Fallible<Table> {
    let rows = rows
        .as_list()?
        .iter()
        .map(|row| Ok(row.as_list()?.to_vec()));
    let named = actions
        .as_list()?
        .iter()
        .enumerate()
        .filter(|(_, it)| !it.is_none());
    let named = named.map(|(column, it)| {
        Ok(StrategyColumn {
            column,
            actions: it.as_actions()?,
        })
    });
    let table = Table::new(columns.as_texts()?)?
        .with_strategies(named.collect::<Fallible<Vec<_>>>()?)
        .with_rows(rows)?;
    if pivot.is_none() {
        return Ok(table);
    }
    let [kept, across, values] = pivot.as_array()?;
    Ok(table.with_pivot(Pivot {
        kept: kept.as_whole(0)? as usize,
        across: across.as_text()?.clone(),
        values: values.as_text()?.clone(),
    }))
}

/// Returns the parts of a solution or a run: the names and values of its listed
/// fields and of its unlisted ones, whether it is exact, whether it is a run,
/// and its text and HTML.
fn result_parts(result: &Value, context: &Context) -> Fallible<Vec<Value>> {
    let (watch, mut parts) = (&context.environment.watch, Vec::new());
    if let Some(owner) = result.as_fields() {
        for names in [owner.field_names(), owner.unlisted_names()] {
            parts.extend([
                texts(&names)?,
                Value::try_list(names.iter().map(|it| result.field(it, watch)))?,
            ]);
        }
    }
    let is_exact = matches!(result, Value::Solution(it) if it.precision() == Precision::Exact);
    let is_run =
        matches!(result, Value::Run(_)) || result.as_stored_result().is_some_and(|it| it.is_run);
    let (text, html) = (
        display::text(result, context)?,
        display::html(result, context)?,
    );
    parts.extend([
        is_exact.into(),
        is_run.into(),
        text.as_str().into(),
        html.as_deref().into(),
    ]);
    Ok(parts)
}
