//! A game with an interval, as a script sees it.

use std::hash::Hasher;
use std::sync::Arc;

use super::game::{ContinuousGame, ContinuousPlayer, Domain, FormulaCode};
use super::listing;
use super::search::SearchOptions;
use super::solution::ContinuousSolution;
use crate::base::watch::Watch;
use crate::data::value::{
    Block, Call, Callable, Chart, ChartOptions, Context, Fallible, Fault, Field, FieldTable,
    GameCall, GameFile, GameFormat, GameProperties, GameSnapshot, HasFields, MatrixGame, Medium,
    Model, Presentable, Presentation, Record, Savable, Value, no_such_player,
};
use crate::language::syntax::game_name;
use crate::theory::continuous::{ContinuousGoal, FormulaRole};
use crate::theory::game::{FOLLOWER, Goal, LEADER, ROLES};
use crate::theory::number::Number;

/// [`Model::weight`] counts each payoff formula as this many numbers.
const FORMULA_WEIGHT: usize = 32;

impl ContinuousGame {
    /// Returns a player's actions as a list, or an interval as a record of
    /// `low` and `high`.
    fn actions(&self, player: usize) -> Fallible<Value> {
        match self.players[player].domain.clone() {
            Domain::List(actions) => Value::list(actions.labels()),
            Domain::Interval(ends) => {
                let ends = ends.map(|end| end.real().into());
                Ok(Record::new(["low", "high"].into_iter().zip(ends))?.into())
            }
        }
    }

    fn payoff_function(&self, player: usize) -> Value {
        let game = self.clone();
        Value::Function(Arc::new(PayoffFunction { game, player }))
    }
}

impl FieldTable for ContinuousGame {
    const FIELDS: &'static [Field<Self>] = &[
        Field::new("leader_actions", |game, _| game.actions(LEADER)),
        Field::new("follower_actions", |game, _| game.actions(FOLLOWER)),
        Field::new("leader_payoffs", |game, _| Ok(game.payoff_function(LEADER))),
        Field::new("follower_payoffs", |game, _| {
            Ok(game.payoff_function(FOLLOWER))
        }),
    ];
}

impl Model for ContinuousGame {
    fn kind(&self) -> &'static str {
        "a game with an interval"
    }

    fn describe(&self) -> String {
        let [leader, follower] = self.players.each_ref().map(|side| match &side.domain {
            Domain::Interval([low, high]) => format!("[{low}, {high}]"),
            Domain::List(actions) => actions.len().to_string(),
        });
        format!("{leader} × {follower} game")
    }

    fn properties(&self) -> GameProperties {
        GameProperties {
            has_interval: true,
            has_types: false,
            holds_code: true,
            is_record_like: true,
        }
    }

    fn player_names(&self) -> Vec<&str> {
        ROLES.into()
    }

    fn weight(&self) -> usize {
        let formulas = |side: &ContinuousPlayer| match &side.payoff {
            FormulaCode::Compiled(formulas) => formulas.len(),
            FormulaCode::Interpreted(_) => 1,
        };
        FORMULA_WEIGHT * self.players.iter().map(formulas).sum::<usize>()
    }

    /// Compares the two games' sides. Formulas that were not compiled cannot be
    /// compared, so such games must also share their definition and its order.
    fn equals(&self, other: &dyn Model) -> bool {
        other.downcast::<Self>().is_some_and(|other| {
            let is_same_block = Arc::ptr_eq(&self.definition, &other.definition)
                && self.is_swapped == other.is_swapped;
            self.players == other.players && (self.is_compiled() || is_same_block)
        })
    }

    fn fingerprint(&self, hasher: &mut dyn Hasher) {
        for side in &self.players {
            if let Domain::Interval(ends) = &side.domain {
                ends.iter()
                    .for_each(|end| hasher.write_u64(end.rough_rank()));
            }
            if let ContinuousGoal::Threshold(threshold) = &side.goal {
                hasher.write_u64(threshold.rough_rank());
            }
            match &side.payoff {
                FormulaCode::Compiled(formulas) => {
                    formulas.iter().for_each(|it| it.fingerprint(hasher))
                }
                FormulaCode::Interpreted(_) => {
                    hasher.write_usize(Arc::as_ptr(&self.definition).addr())
                }
            }
        }
    }

    fn with_goal(&self, name: &str, goal: Goal) -> Fallible<Value> {
        let player = ROLES.iter().position(|role| *role == name);
        let player = player.ok_or_else(|| no_such_player(name, &ROLES))?;
        let mut game = self.clone();
        game.players[player].goal = match goal {
            Goal::Maximise => ContinuousGoal::Maximise,
            Goal::Threshold(threshold) => ContinuousGoal::Threshold(threshold),
            Goal::Condition(_) => return Err(Self::needs_grid("a matrix of marks")),
        };
        Ok(Value::Game(Arc::new(game)))
    }

    fn with_followers_goal(&self, goal: Goal) -> Fallible<Value> {
        self.with_goal(ROLES[FOLLOWER], goal)
    }

    fn swap(self: Arc<Self>) -> Fallible<Value> {
        Ok(Value::Game(Arc::new(self.swapped())))
    }

    fn strategic_form(self: Arc<Self>) -> Fallible<Arc<MatrixGame>> {
        Err(Self::needs_grid("this"))
    }

    fn expand(self: Arc<Self>, call: &dyn GameCall, watch: &Watch) -> Fallible<Value> {
        let grid = self.on_grid(call.points()?, watch);
        Ok(Value::Game(Arc::new(
            grid.map_err(|fault| call.trace(fault))?,
        )))
    }

    fn combine_types(&self, _: &[Value], _: &[Number]) -> Fallible<Option<Value>> {
        Ok(None)
    }
}

impl Presentable for ContinuousGame {
    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        if let Medium::Data = medium {
            return Ok(Block::Fields(self.listed_fields(watch)?).into());
        }
        Ok(Block::Listing(listing::rows(self)).into())
    }

    /// Draws the game's best commitment.
    fn chart(&self, options: ChartOptions, watch: &Watch) -> Fallible<Option<Chart>> {
        ContinuousSolution::find(self, None, SearchOptions::DEFAULT, watch)?.chart(options, watch)
    }
}

impl Savable for ContinuousGame {
    fn json(&self) -> Option<serde_json::Value> {
        None
    }

    fn save(self: Arc<Self>, file: GameFile, _: &mut Context) -> Fallible<String> {
        match file.format {
            Some(GameFormat::Script) => self.script(&game_name(file.path)),
            Some(GameFormat::Json | GameFormat::Gambit) | None => Err(Fault::new(
                "this format cannot hold the formulas of a game with an interval",
            )
            .hint("save it as `.stk`, or save the finite game `expand(g, points: 101)`")),
        }
    }

    fn snapshot(&self) -> Fallible<GameSnapshot> {
        self.script("pickled").map(GameSnapshot::Script)
    }
}

/// A player's payoff, as a function of the leader's action and the follower's.
struct PayoffFunction {
    game: ContinuousGame,
    player: usize,
}

impl Callable for PayoffFunction {
    fn signature(&self) -> String {
        let [leader, follower] = [LEADER, FOLLOWER].map(|player| self.game.action_name(player));
        format!("{}_payoffs({leader}, {follower})", ROLES[self.player])
    }

    fn call(&self, call: Call, context: &mut Context) -> Fallible<Value> {
        let ([leader, follower], []) = (&call.positional[..], &call.named[..]) else {
            return Err(
                Fault::new("a payoff takes the two players' actions, by position")
                    .hint(format!("write `{}`", self.signature())),
            );
        };
        let actions = [leader.clone(), follower.clone()];
        for (action, side) in actions.iter().zip(&self.game.players) {
            if let Domain::Interval(_) = side.domain {
                action
                    .as_number()
                    .map_err(|fault| fault.about(format!("`{}`", self.signature())))?;
            }
        }
        let payoff =
            context.nested(|_| self.game.evaluator(self.player, FormulaRole::Payoff)(actions));
        let payoff = payoff.map_err(|fault| fault.with_call_note(&self.signature(), call.span))?;
        Ok(payoff.real().into())
    }
}
