//! A game with several decisions or constraints, as a script sees it.

use std::hash::Hasher;
use std::sync::Arc;

use super::decision::{DecisionRange, NamedDecision};
use super::definition::{Compilation, GameFormula};
use super::game::DecisionGame;
use crate::base::watch::Watch;
use crate::base::words::counted;
use crate::data::value::{
    Block, Call, Callable, Chart, ChartOptions, Context, Fallible, Fault, Field, FieldTable,
    GameCall, GameFile, GameFormat, GameProperties, GameSnapshot, HasFields, MatrixGame, Medium,
    Model, Presentable, Presentation, Record, Savable, Value, no_such_player,
};
use crate::language::syntax::game_name;
use crate::theory::continuous::{ContinuousGoal, FormulaRole};
use crate::theory::game::{FOLLOWER, Goal, LEADER, ROLES};
use crate::theory::number::Number;

impl DecisionGame {
    /// Returns a record with what each of a player's decisions can be: a list,
    /// or a record of `low` and `high`. An end that uses a decision is `none`.
    fn actions(&self, player: usize) -> Fallible<Value> {
        let range = |decision: &NamedDecision| match &decision.range {
            DecisionRange::Listed(actions) => Value::list(actions.labels()),
            DecisionRange::Interval(ends) => {
                let [low, high] = ends.each_ref().map(|end| match end {
                    Some(items) => {
                        decision.value_of(items.iter().map(|it| it.clone().real().into()))
                    }
                    None => Ok(Value::None),
                });
                Ok(Record::new([("low", low?), ("high", high?)])?.into())
            }
        };
        let fields = self.decisions[player]
            .0
            .iter()
            .map(|it| Ok((it.name.clone(), range(it)?)));
        Ok(Record::new(fields.collect::<Fallible<Vec<_>>>()?)?.into())
    }

    fn payoff_function(&self, player: usize) -> Value {
        let game = self.clone();
        Value::Function(Arc::new(PayoffFunction { game, player }))
    }
}

impl FieldTable for DecisionGame {
    const FIELDS: &'static [Field<Self>] = &[
        Field::new("leader_actions", |game, _| game.actions(LEADER)),
        Field::new("follower_actions", |game, _| game.actions(FOLLOWER)),
        Field::new("leader_payoffs", |game, _| Ok(game.payoff_function(LEADER))),
        Field::new("follower_payoffs", |game, _| {
            Ok(game.payoff_function(FOLLOWER))
        }),
    ];
}

impl Model for DecisionGame {
    fn kind(&self) -> &'static str {
        "a game with an interval"
    }

    fn describe(&self) -> String {
        let [leader, follower] = self.decisions.each_ref().map(|it| it.items().count());
        format!("game of {leader} + {}", counted(follower, "decision"))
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
        match &self.compilation {
            Compilation::Cases(cases) => cases.iter().flatten().map(|it| it.steps.len()).sum(),
            Compilation::Unsupported(_) => 1,
        }
    }

    /// Formulas that were not compiled cannot be compared, so such games must
    /// also share their definition and its order.
    fn equals(&self, other: &dyn Model) -> bool {
        other.downcast::<Self>().is_some_and(|other| {
            let is_same_block = Arc::ptr_eq(&self.definition, &other.definition)
                && self.is_swapped == other.is_swapped;
            let is_same_code = match (&self.compilation, &other.compilation) {
                (Compilation::Cases(these), Compilation::Cases(those)) => {
                    these.len() == those.len()
                        && (these.iter().flatten().zip(those.iter().flatten()))
                            .all(|(a, b)| a.has_formulas_of(b))
                }
                _ => is_same_block,
            };
            self.decisions == other.decisions && self.goals == other.goals && is_same_code
        })
    }

    fn fingerprint(&self, hasher: &mut dyn Hasher) {
        for (decisions, goal) in self.decisions.iter().zip(&self.goals) {
            (decisions.0.iter()).for_each(|it| hasher.write(it.name.as_bytes()));
            if let ContinuousGoal::Threshold(threshold) = goal {
                hasher.write_u64(threshold.rough_rank());
            }
        }
        if let Compilation::Cases(cases) = &self.compilation {
            cases[0][0].fingerprint(hasher);
        }
    }

    fn with_goal(&self, name: &str, goal: Goal) -> Fallible<Value> {
        let player = ROLES.iter().position(|role| *role == name);
        let player = player.ok_or_else(|| no_such_player(name, &ROLES))?;
        let mut game = self.clone();
        game.goals[player] = match goal {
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
        let is_tied = |it: &GameFormula| {
            matches!(it, GameFormula::End { .. }) && self.definition.uses_other_player(*it)
        };
        if let Some(end) = self.definition.restrictions().into_iter().find(is_tied) {
            return Err(Fault::new("the follower cannot go first, since its interval depends on the leader's decisions")
                .hint("give it the widest interval, and a `subject to` line for one of the players")
                .note("this is the end that depends on them".into(), Some(self.definition.place(end))));
        }
        let (mut decisions, mut goals) = (self.decisions.clone(), self.goals.clone());
        decisions.reverse();
        goals.reverse();
        let game = Self::new(self.definition.clone(), decisions, goals, !self.is_swapped)?;
        Ok(Value::Game(Arc::new(game)))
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

impl Presentable for DecisionGame {
    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        if let Medium::Data = medium {
            return Ok(Block::Fields(self.listed_fields(watch)?).into());
        }
        Ok(Block::Listing(self.listing()?).into())
    }

    /// Draws the game's best commitment.
    fn chart(&self, options: ChartOptions, watch: &Watch) -> Fallible<Option<Chart>> {
        self.require_one_decision_each()?;
        self.find(None, Default::default(), watch)?
            .chart(options, watch)
    }
}

impl Savable for DecisionGame {
    fn json(&self) -> Option<serde_json::Value> {
        None
    }

    fn save(self: Arc<Self>, file: GameFile, _: &mut Context) -> Fallible<String> {
        match file.format {
            Some(GameFormat::Script) => self.script(&game_name(file.path)),
            Some(GameFormat::Json | GameFormat::Gambit) | None => Err(Fault::new(
                "this format cannot hold the formulas of a game with an interval",
            )
            .hint("save it as `.stk`")),
        }
    }

    fn snapshot(&self) -> Fallible<GameSnapshot> {
        self.script("pickled").map(GameSnapshot::Script)
    }
}

/// A player's payoff, as a function of the leader's action and the follower's.
struct PayoffFunction {
    game: DecisionGame,
    player: usize,
}

impl Callable for PayoffFunction {
    fn signature(&self) -> String {
        format!("{}_payoffs(leader_action, response)", ROLES[self.player])
    }

    fn call(&self, call: Call, context: &mut Context) -> Fallible<Value> {
        let ([leader, follower], []) = (&call.positional[..], &call.named[..]) else {
            return Err(
                Fault::new("a payoff takes the two players' actions, by position").hint(format!(
                    "write `{}`, with a list or a record for each",
                    self.signature()
                )),
            );
        };
        let leader = self.game.decisions[LEADER].read_values(leader)?;
        let follower = self.game.decisions[FOLLOWER].read_values(follower)?;
        let formula = self.game.own_formula(self.player, FormulaRole::Payoff);
        let payoff = context.nested(|_| self.game.evaluator(formula)([&leader, &follower]));
        let payoff = payoff.map_err(|fault| fault.with_call_note(&self.signature(), call.span))?;
        Ok(payoff.real().into())
    }
}
