//! Takes a value apart into simpler ones and puts it together again, for Python
//! to pickle. A snapshot is a list: the name of its kind, and then its parts.
//!
//! Users keep pickles, so a kind's parts never change. A new layout gets a new
//! name, and the old one is still restored: see tests/saved/pickles.

use std::str::FromStr;
use std::sync::Arc;

use super::display;
use crate::base::source::Span;
use crate::data::value::{
    Context, Fallible, Fault, MatrixGame, Pivot, Record, StoredResult, StrategyColumn, Table, Value,
};
use crate::language::builtins;
use crate::theory::game::{FOLLOWER, Game, Goal, LEADER, Payoffs, Player};
use crate::theory::lp::Precision;
use crate::theory::number::Number;

#[derive(Clone, Copy, strum::EnumString, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
enum Layout {
    Record,
    Table,
    Result,
    MatrixGame,
    SecurityGame,
    Types,
    Script,
}

pub fn snapshot(value: &Value, context: &Context) -> Fallible<Value> {
    let field = |name| value.field(name, &context.host.watch);
    let (layout, parts) = match value {
        Value::Record(record) => {
            let (names, values): (Vec<_>, Vec<_>) = record.fields().iter().cloned().unzip();
            (Layout::Record, vec![texts(&names)?, Value::list(values)?])
        }
        Value::Table(table) => (Layout::Table, table_parts(table)?),
        Value::Solution(_) | Value::Run(_) => (Layout::Result, result_parts(value, context)?),
        _ if let Some(game) = value.as_matrix_game() => {
            let players = (0..game.players().len()).map(|it| player_parts(game, it));
            (
                Layout::MatrixGame,
                vec![Value::try_list(players)?, Value::list(game.by_formula)?],
            )
        }
        _ if let Some(game) = value.as_security_game() => {
            let thresholds = Value::list([LEADER, FOLLOWER].map(|it| game.threshold(it).cloned()))?;
            (
                Layout::SecurityGame,
                vec![field("targets")?, field("resources")?, thresholds],
            )
        }
        _ if let Some(game) = value.as_continuous_game() => (
            Layout::Script,
            vec![game.script("pickled")?.as_str().into()],
        ),
        Value::Game(_) => (
            Layout::Types,
            vec![field("games")?, field("probabilities")?],
        ),
        _ => {
            return Err(Fault::new(format!("{} cannot be pickled", value.kind()))
                .hint("send the script that defines it, and run that in a session"));
        }
    };
    Value::list([<&str>::from(layout).into()].into_iter().chain(parts))
}

pub fn restore(snapshot: &Value, context: &mut Context) -> Fallible<Value> {
    let unknown = || Fault::new("this pickle is damaged, or from a later release of stk");
    let (layout, parts) = snapshot.as_list()?.split_first().ok_or_else(unknown)?;
    let layout = Layout::from_str(layout.as_text()?).map_err(|_| unknown())?;
    Ok(match (layout, parts) {
        (Layout::Record, [names, values]) => record(names, values)?.into(),
        (Layout::Table, [names, rows, pivot, actions]) => {
            table(names, rows, pivot, actions)?.into()
        }
        (
            Layout::Result,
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
        ) => Value::solution(StoredResult {
            fields: record(names, values)?,
            unlisted: record(unlisted_names, unlisted)?,
            precision: if is_exact.as_mark()? {
                Precision::Exact
            } else {
                Precision::Float
            },
            is_run: is_run.as_mark()?,
            text: text.as_text()?.to_string(),
            html: html.as_text().ok().map(ToString::to_string),
        }),
        (Layout::MatrixGame, [players, by_formula]) => {
            let [leader, follower] = parts_of(by_formula)?;
            let game =
                MatrixGame::of_formulas(game(players)?, [leader.as_mark()?, follower.as_mark()?]);
            Value::Game(Arc::new(game))
        }
        (Layout::SecurityGame, [targets, resources, thresholds]) => {
            // A record of columns draws none of the warnings that a sheet does.
            let columns = Record::new(targets.fields(&context.host.watch)?)?;
            let game = call("security", &[columns.into(), resources.clone()], context)?;
            let [defender, attacker] = parts_of(thresholds)?
                .each_ref()
                .map(|it| it.as_number().ok().cloned());
            let game = game.as_security_game().ok_or_else(unknown)?.clone();
            (game
                .with_threshold(LEADER, defender)
                .with_threshold(FOLLOWER, attacker))
            .into()
        }
        (Layout::Types, [_, _]) => call("types", parts, context)?,
        (Layout::Script, [script]) => {
            let source = (context.host).add_source(
                "<pickle>".into(),
                "".into(),
                script.as_text()?.to_string(),
            );
            builtins::last_game_in(&source, None, context)?
        }
        _ => return Err(unknown()),
    })
}

fn call(name: &str, arguments: &[Value], context: &mut Context) -> Fallible<Value> {
    let builtin =
        builtins::named(name).ok_or_else(|| Fault::new(format!("there is no `{name}`")))?;
    builtin.invoke(arguments, &[], Span::NOWHERE, context)
}

fn parts_of<const N: usize>(value: &Value) -> Fallible<&[Value; N]> {
    let parts: &[Value] = value.as_list()?;
    parts
        .try_into()
        .map_err(|_| value.mismatch(&format!("a list of {N}")))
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
    let [kept, across, values] = parts_of(pivot)?;
    Ok(table.with_pivot(Pivot {
        kept: kept.as_whole(0)? as usize,
        across: across.as_text()?.clone(),
        values: values.as_text()?.clone(),
    }))
}

fn result_parts(result: &Value, context: &Context) -> Fallible<Vec<Value>> {
    let (watch, mut parts) = (&context.host.watch, Vec::new());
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

/// A player's name, actions, payoffs and goal. The goal is `none`, a threshold
/// or a mark for each cell.
fn player_parts(game: &Game, player: usize) -> Fallible<Value> {
    // Python pickles an integer far sooner than a fraction.
    let plain = |payoff: Number| match payoff.to_i64().filter(|_| payoff.is_exact()) {
        Some(whole) => Number::integer(whole),
        None => payoff,
    };
    Value::list([
        game.name(player).into(),
        Value::list(game.actions(player).labels())?,
        Value::list(game.payoffs(player).numbers().map(plain))?,
        match game.goal(player) {
            Goal::Maximise => Value::None,
            Goal::Threshold(threshold) => threshold.clone().into(),
            Goal::Condition(marks) => Value::list(marks.iter().copied())?,
        },
    ])
}

fn game(players: &Value) -> Fallible<Game> {
    let (mut each, mut goals) = (Vec::new(), Vec::new());
    for player in players.as_list()?.iter() {
        let [name, actions, payoffs, goal] = parts_of(player)?;
        let (actions, payoffs) = (actions.as_actions()?, payoffs.as_list()?);
        let numbers = payoffs.iter().map(|it| it.as_number().cloned());
        each.push(Player {
            name: Some(name.as_text()?.clone()),
            actions,
            payoffs: Payoffs::new(numbers.collect::<Fallible<_>>()?)?,
        });
        goals.push(match goal {
            Value::None => Goal::Maximise,
            Value::List(marks) if marks.len() == payoffs.len() => {
                Goal::Condition(marks.iter().map(Value::as_mark).collect::<Fallible<_>>()?)
            }
            threshold => Goal::Threshold(threshold.as_number()?.clone()),
        });
    }
    let goals = goals.into_iter().enumerate();
    Ok(goals.fold(Game::new(each)?, |game, (player, goal)| {
        game.with_goal(player, goal)
    }))
}
