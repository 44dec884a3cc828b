//! Saves a security game, and takes it apart for a Python pickle.

use std::sync::Arc;

use super::model::SecurityModel;
use super::{json, script, targets};
use crate::data::value::{
    Context, Fallible, Fault, GameFile, GameFormat, GameSnapshot, Model, Savable, Value,
};
use crate::language::kinds::types;
use crate::language::syntax::game_name;
use crate::theory::game::{FOLLOWER, LEADER};

/// The name of the layout in which a game with a known attacker is pickled.
pub const LAYOUT: &str = "security_game";

impl Savable for SecurityModel {
    fn json(&self) -> Option<serde_json::Value> {
        self.known().map(json::for_display)
    }

    fn save(self: Arc<Self>, file: GameFile, context: &mut Context) -> Fallible<String> {
        let game = self.known().ok_or_else(types::cannot_be_saved)?;
        match file.format {
            Some(GameFormat::Script) => Ok(script::write(game, &game_name(file.path))),
            Some(GameFormat::Json) => Ok(format!("{}\n", json::security_json(game))),
            Some(GameFormat::Gambit) => self.strategic_form()?.save(file, context),
            None => Err(Fault::new(
                "a security game is saved as `.stk` or `.json`, or expanded as `.nfg`",
            )
            .hint("for a sheet, save `g.targets`; for a document, use `.tex` or `.md`")),
        }
    }

    fn snapshot(&self) -> Fallible<GameSnapshot> {
        let Some(game) = self.known() else {
            return types::snapshot_of(self);
        };
        let thresholds = [LEADER, FOLLOWER].map(|player| game.threshold(player).cloned());
        Ok(GameSnapshot::Parts {
            layout: LAYOUT,
            parts: vec![
                targets::table(game, 0..game.targets().len())?.into(),
                game.resources.into(),
                Value::list(thresholds)?,
            ],
        })
    }
}

/// Puts a game together from the parts of its snapshot.
pub fn restore(table: &Value, resources: &Value, thresholds: &Value) -> Fallible<Value> {
    let game = targets::read(table.as_table()?, resources.as_whole(0)? as usize)?;
    let [defender, attacker] =
        (thresholds.as_array()?.each_ref()).map(|it| it.as_number().ok().cloned());
    let game = game.with_threshold(LEADER, defender);
    Ok(game.with_threshold(FOLLOWER, attacker).into())
}
