//! A game with follower types, as a script sees it.

use std::hash::Hasher;
use std::sync::Arc;

use super::solution::TypedSolution;
use crate::base::watch::Watch;
use crate::base::words::counted;
use crate::data::value::{
    Block, Fallible, Fault, Field, FieldTable, HasFields, MatrixGame, Medium, Model, PayoffGrid,
    Presentation, Value, player_named,
};
use crate::theory::commitment::{self, Follower, Options, TypedCommitment};
use crate::theory::game::{FollowerType, Game, Goal, LEADER, Types};
use crate::theory::lp::{Mix, Precision};

impl FieldTable for Types {
    const FIELDS: &'static [Field<Self>] = &[
        Field::new("leader_actions", |types, _| {
            Value::list(types.first().actions(LEADER).labels())
        }),
        Field::new("games", |types, _| {
            Value::list(types.each().iter().map(|kind| kind.game.clone()))
        }),
        Field::new("probabilities", |types, _| {
            Value::reals(types.each().iter().map(|kind| kind.probability.clone()))
        }),
    ];
}

impl Model for Types {
    fn kind(&self) -> &'static str {
        "a game with follower types"
    }

    fn describe(&self) -> String {
        format!("game with {}", counted(self.each().len(), "follower type"))
    }

    fn equals(&self, other: &dyn Model) -> bool {
        other.downcast() == Some(self)
    }

    fn fingerprint(&self, hasher: &mut dyn Hasher) {
        Types::fingerprint(self, hasher);
    }

    /// In every type.
    fn with_goal(&self, name: &str, goal: Goal) -> Fallible<Value> {
        let with_goal = |game: &Game| {
            Fallible::Ok(
                game.clone()
                    .with_goal(player_named(game, name)?, goal.clone()),
            )
        };
        Ok(Value::Game(Arc::new(self.map(with_goal)?)))
    }

    /// Harsanyi's transformation would need a column for every profile of the
    /// types' responses.
    fn expand(self: Arc<Self>) -> Fallible<Arc<MatrixGame>> {
        Err(Value::Game(self)
            .mismatch("a single game")
            .hint("only `solve`, `respond` and `maximin` take types"))
    }

    fn solve(self: Arc<Self>, options: Options, watch: &Watch) -> Fallible<Value> {
        let answers = commitment::solve_types(&self, options, watch)?;
        Ok(Value::solution(TypedSolution {
            types: self,
            answers,
            precision: options.precision(),
        }))
    }

    fn maximin(self: Arc<Self>, options: Options, watch: &Watch) -> Fallible<Value> {
        Ok(Value::solution(TypedSolution {
            answers: commitment::maximin_types(&self, options, watch)?,
            types: self,
            precision: options.precision(),
        }))
    }

    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        if let Medium::Screen | Medium::Data = medium {
            return Ok(Block::Fields(self.listed_fields(watch)?).into());
        }
        let grids = self.each().iter().map(|kind| {
            let probability = Value::from(kind.probability.clone().real());
            Block::Payoffs(PayoffGrid {
                game: &kind.game,
                remark: format!(", with probability {}", probability.words(medium.style())),
            })
        });
        Ok(grids.collect())
    }

    fn saved_form(self: Arc<Self>) -> Fallible<Arc<MatrixGame>> {
        Err(Fault::new("a game with types cannot be saved whole").hint("save each of its `.games`"))
    }
}

/// What each type does about a given strategy.
pub fn respond(
    types: &Types,
    strategy: &Mix,
    follower: &Follower,
    precision: Precision,
) -> Fallible<Value> {
    let answer = |kind: &FollowerType| commitment::respond(&kind.game, strategy.clone(), follower);
    Ok(Value::solution(TypedSolution {
        answers: TypedCommitment(types.each().iter().map(answer).collect::<Result<_, _>>()?),
        types: Arc::new(types.clone()),
        precision,
    }))
}
