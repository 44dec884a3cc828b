//! A game with follower types, as a script sees it.

use std::hash::Hasher;
use std::sync::Arc;

use crate::base::watch::Watch;
use crate::base::words::counted;
use crate::data::value::{
    Block, Chart, ChartOptions, Context, Fallible, Fault, Field, FieldTable, GameCall, GameFile,
    GameProperties, GameSnapshot, HasFields, MatrixGame, Medium, Model, PayoffGrid, Presentable,
    Presentation, Savable, Value, player_named,
};
use crate::theory::game::{FOLLOWER, FollowerType, Game, Goal, LEADER, ROLES, Types};
use crate::theory::number::Number;

/// The name of the layout in which a game with types, of any kind, is pickled.
/// Its parts are the arguments of the built-in `types`.
pub const LAYOUT: &str = "types";

/// Makes the game whose follower is that of `games[k]` with `probabilities[k]`.
pub fn of_games(games: &[Arc<MatrixGame>], probabilities: Vec<Number>) -> Fallible<Value> {
    let each = games.iter().zip(probabilities);
    let each = each.map(|(game, probability)| FollowerType {
        game: Game::clone(game),
        probability,
    });
    Ok(Value::Game(Arc::new(Types::new(each.collect())?)))
}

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

    fn properties(&self) -> GameProperties {
        GameProperties {
            has_interval: false,
            has_types: true,
            holds_code: false,
            is_record_like: true,
        }
    }

    fn player_names(&self) -> Vec<&str> {
        ROLES.into()
    }

    fn weight(&self) -> usize {
        1
    }

    fn equals(&self, other: &dyn Model) -> bool {
        other.downcast() == Some(self)
    }

    fn fingerprint(&self, hasher: &mut dyn Hasher) {
        Types::fingerprint(self, hasher);
    }

    /// Replaces the goal in every type.
    fn with_goal(&self, name: &str, goal: Goal) -> Fallible<Value> {
        let with_goal = |game: &Game| {
            Fallible::Ok(
                game.clone()
                    .with_goal(player_named(game, name)?, goal.clone()),
            )
        };
        Ok(Value::Game(Arc::new(self.map(with_goal)?)))
    }

    fn with_followers_goal(&self, goal: Goal) -> Fallible<Value> {
        self.with_goal(ROLES[FOLLOWER], goal)
    }

    fn swap(self: Arc<Self>) -> Fallible<Value> {
        self.strategic_form()?.swap()
    }

    /// Refuses, because Harsanyi's transformation would need a column for every
    /// profile of the types' responses.
    fn strategic_form(self: Arc<Self>) -> Fallible<Arc<MatrixGame>> {
        Err(Value::Game(self)
            .mismatch("a single game")
            .hint("only `solve`, `respond` and `maximin` take types"))
    }

    fn expand(self: Arc<Self>, _: &dyn GameCall, _: &Watch) -> Fallible<Value> {
        Ok(Value::Game(self))
    }

    fn combine_types(&self, _: &[Value], _: &[Number]) -> Fallible<Option<Value>> {
        Ok(None)
    }
}

impl Presentable for Types {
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

    fn chart(&self, _: ChartOptions, _: &Watch) -> Fallible<Option<Chart>> {
        Ok(None)
    }
}

impl Savable for Types {
    fn json(&self) -> Option<serde_json::Value> {
        None
    }

    fn save(self: Arc<Self>, _: GameFile, _: &mut Context) -> Fallible<String> {
        Err(cannot_be_saved())
    }

    fn snapshot(&self) -> Fallible<GameSnapshot> {
        snapshot_of(self)
    }
}

/// Makes the error for saving a game with types, of any kind.
pub fn cannot_be_saved() -> Fault {
    Fault::new("a game with types cannot be saved whole").hint("save each of its `.games`")
}

/// Takes apart a game with types, of any kind, for a Python pickle.
pub fn snapshot_of(game: &dyn HasFields) -> Fallible<GameSnapshot> {
    let fields = ["games", "probabilities"].map(|name| game.field(name, &Watch::default()));
    Ok(GameSnapshot::Parts {
        layout: LAYOUT,
        parts: fields.into_iter().flatten().collect::<Fallible<_>>()?,
    })
}
