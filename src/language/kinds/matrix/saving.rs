//! Saves a game in strategic form, and takes it apart for a Python pickle.

use std::sync::Arc;

use super::{json, script};
use crate::data::formats::nfg_writer;
use crate::data::value::{
    Context, Emission, Fallible, Fault, GameFile, GameFormat, GameSnapshot, MatrixGame, Savable,
    Value,
};
use crate::language::syntax::game_name;
use crate::theory::game::{Game, Goal, Payoffs, Player};
use crate::theory::number::Number;

/// The name of the layout in which these games are pickled.
pub const LAYOUT: &str = "matrix_game";

impl Savable for MatrixGame {
    fn json(&self) -> Option<serde_json::Value> {
        Some(json::for_display(self))
    }

    fn save(self: Arc<Self>, file: GameFile, context: &mut Context) -> Fallible<String> {
        match file.format {
            Some(GameFormat::Script) => Ok(script::write(&self, &game_name(file.path))),
            Some(GameFormat::Json) => Ok(format!("{}\n", json::game_json(&self))),
            Some(GameFormat::Gambit) => gambit_text(&self, file, context),
            None => Err(Fault::new("a game is saved as `.stk`, `.nfg` or `.json`")
                .hint("for its payoff matrix in a document, use `.tex` or `.md`")),
        }
    }

    fn snapshot(&self) -> Fallible<GameSnapshot> {
        let players = (0..self.players().len()).map(|player| player_parts(self, player));
        Ok(GameSnapshot::Parts {
            layout: LAYOUT,
            parts: vec![Value::try_list(players)?, Value::list(self.by_formula)?],
        })
    }
}

/// Puts a game together from the parts of its snapshot.
pub fn restore(players: &Value, by_formula: &Value) -> Fallible<Value> {
    let [leader, follower] = by_formula.as_array()?;
    let game = MatrixGame::of_formulas(
        restore_game(players)?,
        [leader.as_indicator()?, follower.as_indicator()?],
    );
    Ok(Value::Game(Arc::new(game)))
}

/// Writes the game in Gambit's `.nfg` format, and emits the writer's warnings.
fn gambit_text(game: &Game, file: GameFile, context: &mut Context) -> Fallible<String> {
    let title = file.path.file_stem().unwrap_or_default().to_string_lossy();
    let mut ambiguities = Vec::new();
    let text = nfg_writer::write(game, &title, &mut ambiguities)
        .map_err(|problem| problem.in_file(file.path))?;
    for ambiguity in ambiguities {
        context.emit(Emission::Warning(ambiguity.warning(file.path, file.span)))?;
    }
    Ok(text)
}

/// Returns a list of a player's name, actions, payoffs and goal. The goal is
/// `none`, a threshold, or a truth value for each cell.
fn player_parts(game: &Game, player: usize) -> Fallible<Value> {
    // A whole payoff becomes an integer, which Python pickles far faster than a
    // fraction.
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

/// Makes a game from a list with the [`player_parts`] of each player.
fn restore_game(players: &Value) -> Fallible<Game> {
    let (mut each, mut goals) = (Vec::new(), Vec::new());
    for player in players.as_list()?.iter() {
        let [name, actions, payoffs, goal] = player.as_array()?;
        let (actions, payoffs) = (actions.as_actions()?, payoffs.as_list()?);
        let numbers = payoffs.iter().map(|it| it.as_number().cloned());
        each.push(Player {
            name: Some(name.as_text()?.clone()),
            actions,
            payoffs: Payoffs::new(numbers.collect::<Fallible<_>>()?)?,
        });
        goals.push(match goal {
            Value::None => Goal::Maximise,
            Value::List(marks) if marks.len() == payoffs.len() => Goal::Condition(
                marks
                    .iter()
                    .map(Value::as_indicator)
                    .collect::<Fallible<_>>()?,
            ),
            threshold => Goal::Threshold(threshold.as_number()?.clone()),
        });
    }
    let goals = goals.into_iter().enumerate();
    Ok(goals.fold(Game::new(each)?, |game, (player, goal)| {
        game.with_goal(player, goal)
    }))
}
