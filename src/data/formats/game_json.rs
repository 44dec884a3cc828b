//! Games as JSON. Files of every version ever written must keep opening: see
//! tests/saved/.

use std::cell::Cell;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::Problem;
use crate::base::words::shortened;
use crate::theory::game::{Actions, Game, Goal, Label, Payoffs, Player, Shape};
use crate::theory::number::Number;

const FORMAT: &str = "stk-game";
/// Version 2 adds actions that are lists or truth values. Any other game is
/// written as version 1, which earlier releases open.
const LATEST_VERSION: i64 = 2;

#[derive(Deserialize)]
struct Header {
    format: String,
    version: Json,
}

#[derive(Deserialize)]
struct File {
    players: Vec<PlayerEntry>,
    /// In a game that was shown with rounded numbers: the players as they would
    /// have been saved.
    exact_players: Option<Vec<PlayerEntry>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PlayerEntry {
    name: Option<String>,
    actions: Vec<Json>,
    payoffs: Json,
    satisfied_at: Option<Json>,
    satisfied_when: Option<Json>,
}

/// For saving: a number that no decimal holds is a text such as `"1/3"`.
pub fn game_json(game: &Game) -> Json {
    describe(game, &|number| {
        let text = number.lossless();
        if text.contains('/') {
            Json::String(text)
        } else {
            literal(&text)
        }
    })
}

/// For showing: every number is a plain one. If that rounds any, the exact game
/// follows in a field of its own.
pub(super) fn shown(game: &Game) -> Json {
    let is_rounded = Cell::new(false);
    let mut file = describe(game, &|number| {
        let digits = number.plain();
        is_rounded.update(|so_far| {
            so_far || number.is_exact() && Number::parse(&digits).as_ref() != Ok(number)
        });
        literal(&digits)
    });
    if is_rounded.get() {
        file["exact_players"] = game_json(game)["players"].take();
    }
    file
}

fn describe(game: &Game, number: &dyn Fn(&Number) -> Json) -> Json {
    let shape = game.shape();
    let entry = |player| {
        let actions = game.actions(player).labels();
        let actions: Json = actions.map(|label| label_json(&label, number)).collect();
        let mut entry = json!({ "name": game.name(player), "actions": actions });
        entry["payoffs"] = nest(
            shape.sizes(),
            &mut game.payoffs(player).numbers().map(|payoff| number(&payoff)),
        );
        match game.goal(player) {
            Goal::Maximise => {}
            Goal::Threshold(threshold) => entry["satisfied_at"] = number(threshold),
            Goal::Condition(marks) => {
                entry["satisfied_when"] =
                    nest(shape.sizes(), &mut marks.iter().map(|&mark| mark.into()))
            }
        }
        entry
    };
    let version = if game.has_plain_actions() {
        1
    } else {
        LATEST_VERSION
    };
    let mut file = json!({ "format": FORMAT, "version": version });
    file["players"] = (0..shape.players()).map(entry).collect();
    file
}

fn label_json(label: &Label, number: &dyn Fn(&Number) -> Json) -> Json {
    match label {
        Label::Text(text) => json!(**text),
        Label::Truth(truth) => json!(truth),
        Label::Number(value) => match number(value) {
            Json::String(fraction) => json!({ "number": fraction }),
            plain => plain,
        },
        Label::List(items) => items.iter().map(|item| label_json(item, number)).collect(),
    }
}

fn nest(sizes: &[usize], cells: &mut dyn Iterator<Item = Json>) -> Json {
    match sizes.split_first() {
        Some((&length, inner)) => (0..length).map(|_| nest(inner, cells)).collect(),
        None => cells.next().unwrap_or_default(),
    }
}

pub fn read(text: &str) -> Result<Game, Problem> {
    let malformed = |error: serde_json::Error| Problem::Json(shortened(&error.to_string(), 200));
    let header: Header = serde_json::from_str(text).map_err(malformed)?;
    if header.format != FORMAT {
        return Err(Problem::Json(format!("`format` is not \"{FORMAT}\"")));
    }
    match number(&header.version)?.to_i64() {
        Some(1..=LATEST_VERSION) => {}
        Some(later) if later > LATEST_VERSION => return Err(Problem::LaterVersion(later)),
        _ => return Err(unexpected("a format version", &header.version)),
    }
    let File {
        players,
        exact_players,
    } = serde_json::from_str(text).map_err(malformed)?;
    let Some(exact_players) = exact_players else {
        return game(&players);
    };
    // A tool that passed the file on may have rounded again, so the two need
    // only agree as floats.
    let as_floats = |game: &Game| describe(game, &|number| json!(number.to_f64() + 0.0));
    let exact = game(&exact_players)?;
    if as_floats(&exact) == as_floats(&game(&players)?) {
        Ok(exact)
    } else {
        Err(Problem::StaleExact)
    }
}

fn game(entries: &[PlayerEntry]) -> Result<Game, Problem> {
    let shape = Shape::new(entries.iter().map(|entry| entry.actions.len()))?;
    let (mut players, mut goals) = (Vec::new(), Vec::new());
    for entry in entries {
        let payoffs = flatten(&entry.payoffs, shape.sizes(), "payoffs")?
            .into_iter()
            .map(number)
            .collect::<Result<_, _>>()?;
        let actions = Actions::named(entry.actions.iter().map(label).collect::<Result<_, _>>()?)?;
        players.push(Player {
            name: entry.name.as_deref().map(Into::into),
            actions,
            payoffs: Payoffs::new(payoffs)?,
        });
        goals.push(match (&entry.satisfied_at, &entry.satisfied_when) {
            (None, None) => Goal::Maximise,
            (Some(threshold), None) => Goal::Threshold(number(threshold)?),
            (None, Some(marks)) => {
                let marks = flatten(marks, shape.sizes(), "satisfied_when")?.into_iter();
                Goal::Condition(
                    marks
                        .map(|mark| {
                            mark.as_bool()
                                .ok_or_else(|| unexpected("true or false", mark))
                        })
                        .collect::<Result<_, _>>()?,
                )
            }
            (Some(_), Some(_)) => {
                return Err(Problem::Json(
                    "a player has both `satisfied_at` and `satisfied_when`".into(),
                ));
            }
        });
    }
    Ok(goals
        .into_iter()
        .enumerate()
        .fold(Game::new(players)?, |game, (player, goal)| {
            game.with_goal(player, goal)
        }))
}

fn unexpected(wanted: &str, found: &Json) -> Problem {
    Problem::Json(format!(
        "expected {wanted}, but found {}",
        shortened(&found.to_string(), 40)
    ))
}

fn number(json: &Json) -> Result<Number, Problem> {
    let text = json
        .as_str()
        .or_else(|| json.as_number().map(serde_json::Number::as_str));
    text.and_then(|text| Number::parse(text).ok())
        .ok_or_else(|| unexpected("a number within the limits", json))
}

fn label(json: &Json) -> Result<Label, Problem> {
    match json {
        Json::String(text) => Ok(Label::Text(text.as_str().into())),
        Json::Bool(truth) => Ok(Label::Truth(*truth)),
        Json::Array(items) => items
            .iter()
            .map(label)
            .collect::<Result<_, _>>()
            .map(Label::List),
        _ => number(json.get("number").unwrap_or(json)).map(Label::Number),
    }
}

fn flatten<'a>(json: &'a Json, sizes: &[usize], key: &str) -> Result<Vec<&'a Json>, Problem> {
    sizes.iter().try_fold(vec![json], |level, &size| {
        let lists = level.into_iter().map(|item| {
            item.as_array()
                .filter(|list| list.len() == size)
                .ok_or_else(|| unexpected(&format!("a list of {size} in `{key}`"), item))
        });
        Ok(lists
            .collect::<Result<Vec<_>, Problem>>()?
            .into_iter()
            .flatten()
            .collect())
    })
}

/// A JSON number with exactly these digits.
pub(super) fn literal(digits: &str) -> Json {
    digits.parse().map_or(Json::Null, Json::Number)
}
