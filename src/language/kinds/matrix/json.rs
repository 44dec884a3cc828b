//! Reads and writes games in strategic form as JSON. Files of every version
//! ever written must keep opening: see tests/saved/.

use serde::Deserialize;
use serde_json::{Value as Json, json};

use crate::data::formats::FileProblem;
use crate::language::kinds::json::{
    self, NumberWriter, Version, as_float, label, label_json, lossless, number, parse, unexpected,
};
use crate::theory::game::{Actions, Game, Goal, Payoffs, Player, Shape};

#[derive(Deserialize)]
struct MatrixFile {
    players: Vec<PlayerEntry>,
    /// The players as they would have been saved. Only a game that was
    /// displayed with rounded numbers has this key.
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

/// Writes the game for saving, with nothing rounded.
pub fn game_json(game: &Game) -> Json {
    to_json(game, &lossless)
}

/// Writes the game with plain numbers. If that rounds any, the exact players
/// follow under the key `exact_players`.
pub fn for_display(game: &Game) -> Json {
    json::for_display(
        |number| to_json(game, number),
        |file, mut exact| file["exact_players"] = exact["players"].take(),
    )
}

fn to_json(game: &Game, number: NumberWriter) -> Json {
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
    let mut file = match game.has_plain_actions() {
        true => Version::Plain.header(),
        false => Version::ListActions.header(),
    };
    file["players"] = (0..shape.players()).map(entry).collect();
    file
}

/// Arranges `cells` as nested lists with the lengths `sizes`, outermost first.
fn nest(sizes: &[usize], cells: &mut dyn Iterator<Item = Json>) -> Json {
    match sizes.split_first() {
        Some((&length, inner)) => (0..length).map(|_| nest(inner, cells)).collect(),
        None => cells.next().unwrap_or_default(),
    }
}

/// Reads a game. If the file has `exact_players`, they are used, but they must
/// agree with `players` as floats. Otherwise an edit of the plain numbers would
/// be ignored in silence.
pub fn read(text: &str) -> Result<Game, FileProblem> {
    let MatrixFile {
        players,
        exact_players,
    } = parse(text)?;
    let Some(exact_players) = exact_players else {
        return build_game(&players);
    };
    let as_floats = |game: &Game| to_json(game, &as_float);
    let exact = build_game(&exact_players)?;
    if as_floats(&exact) == as_floats(&build_game(&players)?) {
        Ok(exact)
    } else {
        Err(FileProblem::StaleExact)
    }
}

fn build_game(entries: &[PlayerEntry]) -> Result<Game, FileProblem> {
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
                return Err(FileProblem::Json(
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

/// Undoes [`nest`], and checks that the lists have the lengths `sizes`. `key`
/// names them in an error.
fn flatten<'a>(json: &'a Json, sizes: &[usize], key: &str) -> Result<Vec<&'a Json>, FileProblem> {
    sizes.iter().try_fold(vec![json], |level, &size| {
        let lists = level.into_iter().map(|item| {
            item.as_array()
                .filter(|list| list.len() == size)
                .ok_or_else(|| unexpected(&format!("a list of {size} in `{key}`"), item))
        });
        Ok(lists
            .collect::<Result<Vec<_>, FileProblem>>()?
            .into_iter()
            .flatten()
            .collect())
    })
}
