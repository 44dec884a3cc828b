//! Reads and writes security games as JSON. Files of every version ever written
//! must keep opening: see tests/saved/.

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::targets::NAME_COLUMN;
use crate::data::formats::FileProblem;
use crate::language::kinds::json::{
    self, NumberWriter, Version, as_float, label, label_json, lossless, number, parse, unexpected,
};
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::number::Number;
use crate::theory::security::{PayoffColumn, SecurityGame, TargetRow};

/// Each player's number, with the key that holds its threshold.
const THRESHOLDS: [(usize, &str); 2] = [
    (LEADER, "defender_satisfied_at"),
    (FOLLOWER, "attacker_satisfied_at"),
];

/// A security game's file. An unknown key is refused, since a misspelt
/// threshold would otherwise go unnoticed.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SecurityFile {
    #[serde(rename = "format")]
    _format: Json,
    #[serde(rename = "version")]
    _version: Json,
    resources: Json,
    targets: Vec<Json>,
    defender_satisfied_at: Option<Json>,
    attacker_satisfied_at: Option<Json>,
    /// The file that would have been saved. Only a game that was displayed with
    /// rounded numbers has this key.
    exact: Option<Box<SecurityFile>>,
}

/// Writes the game for saving, with nothing rounded.
pub fn security_json(game: &SecurityGame) -> Json {
    to_json(game, &lossless)
}

/// Writes the game with plain numbers. If that rounds any, the exact game
/// follows under the key `exact`.
pub fn for_display(game: &SecurityGame) -> Json {
    json::for_display(
        |number| to_json(game, number),
        |file, exact| file["exact"] = exact,
    )
}

fn to_json(game: &SecurityGame, number: NumberWriter) -> Json {
    let mut file = Version::Security.header();
    file["resources"] = game.resources.into();
    for (player, key) in THRESHOLDS {
        if let Some(threshold) = game.threshold(player) {
            file[key] = number(threshold);
        }
    }
    let entry = |(target, name)| {
        let mut entry = json!({ NAME_COLUMN: label_json(&name, number) });
        for column in PayoffColumn::ALL {
            entry[column.name] = number(&game.payoff(column, target));
        }
        entry
    };
    file["targets"] = game.targets().labels().enumerate().map(entry).collect();
    file
}

/// Reads a game. If the file has an `exact` copy, that is used, but it must
/// agree with the rest as floats. Otherwise an edit of the plain numbers would
/// be ignored in silence.
pub fn read(text: &str) -> Result<SecurityGame, FileProblem> {
    let file: SecurityFile = parse(text)?;
    let shown = build_game(&file)?;
    let Some(exact) = file.exact.as_deref().map(build_game).transpose()? else {
        return Ok(shown);
    };
    match to_json(&exact, &as_float) == to_json(&shown, &as_float) {
        true => Ok(exact),
        false => Err(FileProblem::StaleExactTargets),
    }
}

fn build_game(file: &SecurityFile) -> Result<SecurityGame, FileProblem> {
    let resources = (number(&file.resources)
        .ok()
        .and_then(|number| number.to_i64()))
    .and_then(|whole| usize::try_from(whole).ok())
    .ok_or_else(|| unexpected("a whole number of resources", &file.resources))?;
    let (mut names, mut columns): (Vec<_>, [Vec<Number>; 4]) = Default::default();
    for (position, entry) in file.targets.iter().enumerate() {
        let bad = |key: &str, wanted: &str| {
            let row = TargetRow {
                position,
                name: None,
            };
            FileProblem::Json(format!("{row} of `targets` has no {wanted} for `{key}`"))
        };
        names.push(label(&entry[NAME_COLUMN]).map_err(|_| bad(NAME_COLUMN, "name"))?);
        for (payoffs, PayoffColumn { name, .. }) in columns.iter_mut().zip(PayoffColumn::ALL) {
            payoffs.push(number(&entry[name]).map_err(|_| bad(name, "number"))?);
        }
    }
    let threshold = |json: &Option<Json>| json.as_ref().map(number).transpose();
    Ok(SecurityGame::new(Some(names), columns, resources)?
        .with_threshold(LEADER, threshold(&file.defender_satisfied_at)?)
        .with_threshold(FOLLOWER, threshold(&file.attacker_satisfied_at)?))
}
