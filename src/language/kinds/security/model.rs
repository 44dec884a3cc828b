//! A security game, as a script sees it.

use std::hash::Hasher;
use std::sync::{Arc, OnceLock};

use super::attackers::Attackers;
use super::targets;
use crate::base::watch::Watch;
use crate::base::words::{counted, suggestion};
use crate::data::value::medium::rows_on_screen;
use crate::data::value::{
    Block, Chart, ChartOptions, Fallible, Fault, Field, FieldTable, GameArgument, GameCall,
    GameProperties, HasFields, MatrixGame, Medium, Model, Presentable, Presentation, Value,
    Visibility,
};
use crate::theory::game::{FOLLOWER, Goal, LEADER, ROLES};
use crate::theory::number::Number;
use crate::theory::security::{self, SecurityGame, SecurityTypes};

/// [`Model::weight`] counts a game's memory apart from its payoffs as this many
/// numbers.
const BASE_WEIGHT: usize = 16;
/// [`Model::weight`] counts this many payoffs as one number.
const PAYOFFS_PER_WEIGHT: usize = 3;

pub struct SecurityModel {
    pub attackers: Attackers,
    /// The field `targets` is cached here, so that `g.targets[i]` in a loop
    /// does not build the table each time.
    cached_table: OnceLock<Value>,
}

impl From<Attackers> for Value {
    #[inline]
    fn from(attackers: Attackers) -> Self {
        Self::Game(Arc::new(SecurityModel {
            attackers,
            cached_table: OnceLock::new(),
        }))
    }
}

impl From<SecurityGame> for Value {
    #[inline]
    fn from(game: SecurityGame) -> Self {
        Attackers::Known(game).into()
    }
}

/// Returns the security game that a value holds, if it holds one whose attacker
/// is of known type.
fn known_game(value: &Value) -> Option<&SecurityGame> {
    value.as_model().ok()?.downcast::<SecurityModel>()?.known()
}

/// Returns the same game with another number of resources, if `game` is a
/// security game whose attacker is of known type.
pub fn with_resources(game: &Value, resources: usize) -> Option<Value> {
    let mut game = known_game(game)?.clone();
    game.resources = resources;
    Some(game.into())
}

impl SecurityModel {
    /// Returns the game if its attacker is of known type.
    pub fn known(&self) -> Option<&SecurityGame> {
        match &self.attackers {
            Attackers::Known(game) => Some(game),
            Attackers::Types(_) => None,
        }
    }

    /// Returns the game if its attacker is of known type, and otherwise an
    /// error.
    pub(super) fn single(&self) -> Fallible<&SecurityGame> {
        self.known().ok_or_else(|| {
            Fault::new(format!(
                "expected a single game, but this is {}",
                self.kind()
            ))
            .hint("only `solve`, `respond`, `maximin` and `expand` take its types")
        })
    }

    fn listed_if_known(&self) -> Visibility {
        Visibility::listed_if(self.known().is_some())
    }

    fn listed_if_typed(&self) -> Visibility {
        Visibility::listed_if(self.known().is_none())
    }
}

impl FieldTable for SecurityModel {
    const FIELDS: &'static [Field<Self>] = &[
        Field::<Self>::new("targets", |this, _| {
            let game = this.single()?;
            Value::cached(&this.cached_table, || {
                Ok(targets::table(game, 0..game.targets().len())?.into())
            })
        })
        .with_visibility(Self::listed_if_known),
        Field::new("resources", |this, _| Ok(this.attackers.resources().into())),
        Field::<Self>::new("games", |this, _| Value::list(this.attackers.games()))
            .with_visibility(Self::listed_if_typed),
        Field::<Self>::new("probabilities", |this, _| match &this.attackers {
            Attackers::Known(_) => Ok(Value::None),
            Attackers::Types(types) => {
                Value::reals((types.outcomes().each().iter()).map(|kind| kind.probability.clone()))
            }
        })
        .with_visibility(Self::listed_if_typed),
    ];
}

/// Returns the fields of a security game whose attacker is of known type.
pub fn fields_of_one_type() -> Vec<&'static str> {
    vec!["targets", "resources"]
}

impl Model for SecurityModel {
    fn kind(&self) -> &'static str {
        match self.attackers {
            Attackers::Known(_) => "a security game",
            Attackers::Types(_) => "a security game with attacker types",
        }
    }

    fn describe(&self) -> String {
        let targets = counted(self.attackers.targets().len(), "target");
        let resources = counted(self.attackers.resources(), "resource");
        match &self.attackers {
            Attackers::Known(_) => format!("security game with {targets} and {resources}"),
            Attackers::Types(types) => {
                let types = counted(types.outcomes().each().len(), "attacker type");
                format!("security game with {targets}, {resources} and {types}")
            }
        }
    }

    fn properties(&self) -> GameProperties {
        GameProperties {
            has_interval: false,
            has_types: self.known().is_none(),
            holds_code: false,
            is_record_like: true,
        }
    }

    fn player_names(&self) -> Vec<&str> {
        ROLES.into()
    }

    fn weight(&self) -> usize {
        let kinds = match &self.attackers {
            Attackers::Known(_) => 1,
            Attackers::Types(types) => types.outcomes().each().len(),
        };
        // Each target has four payoffs.
        kinds * (BASE_WEIGHT + 4 * self.attackers.targets().len() / PAYOFFS_PER_WEIGHT)
    }

    fn equals(&self, other: &dyn Model) -> bool {
        (other.downcast::<Self>()).is_some_and(|other| self.attackers == other.attackers)
    }

    fn fingerprint(&self, hasher: &mut dyn Hasher) {
        hasher.write_usize(self.attackers.resources());
        match &self.attackers {
            Attackers::Known(game) => game.outcomes().fingerprint(hasher),
            Attackers::Types(types) => types.outcomes().fingerprint(hasher),
        }
    }

    fn with_goal(&self, name: &str, goal: Goal) -> Fallible<Value> {
        let player = match name {
            "leader" | "defender" => LEADER,
            "follower" | "attacker" => FOLLOWER,
            _ => {
                let names = ["leader", "follower", "defender", "attacker"];
                return Err(Fault::new(format!("this game has no player `{name}`"))
                    .hint(suggestion(name, "players' names", &names)));
            }
        };
        let threshold = match goal {
            Goal::Maximise => None,
            Goal::Threshold(threshold) => Some(threshold),
            Goal::Condition(_) => return Err(Fault::new("a security game takes only thresholds")),
        };
        Ok(match &self.attackers {
            Attackers::Known(game) => game.clone().with_threshold(player, threshold).into(),
            Attackers::Types(types) => {
                Attackers::Types(types.with_threshold(player, threshold)?).into()
            }
        })
    }

    fn with_followers_goal(&self, goal: Goal) -> Fallible<Value> {
        self.with_goal(ROLES[FOLLOWER], goal)
    }

    fn swap(self: Arc<Self>) -> Fallible<Value> {
        self.strategic_form()?.swap()
    }

    fn strategic_form(self: Arc<Self>) -> Fallible<Arc<MatrixGame>> {
        Ok(Arc::new(MatrixGame::new(security::expand(self.single()?)?)))
    }

    fn expand(self: Arc<Self>, call: &dyn GameCall, _: &Watch) -> Fallible<Value> {
        let expanded = match &self.attackers {
            Attackers::Known(game) => security::expand(game).map(Value::from),
            Attackers::Types(types) => {
                security::expand_types(types).map(|types| Value::Game(Arc::new(types)))
            }
        };
        expanded.map_err(|error| call.blame(GameArgument::Game, error.into()))
    }

    fn combine_types(&self, games: &[Value], probabilities: &[Number]) -> Fallible<Option<Value>> {
        let Some(games) = games.iter().map(known_game).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let types = SecurityTypes::new(&games, probabilities.to_vec())?;
        Ok(Some(Attackers::Types(types).into()))
    }
}

impl Presentable for SecurityModel {
    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        let Some(game) = self.known() else {
            return Ok(Block::Fields(self.listed_fields(watch)?).into());
        };
        let rows = game.targets().len();
        let shown = Arc::new(match medium {
            Medium::Screen => targets::table(game, rows_on_screen(rows))?,
            Medium::Notebook | Medium::Document(_) | Medium::Data => targets::table(game, 0..rows)?,
        });
        let mut headline = self.describe();
        for (player, name) in [(LEADER, "defender"), (FOLLOWER, "attacker")] {
            if let Some(threshold) = game.threshold(player) {
                headline += &format!("; {name} satisfied at {threshold}");
            }
        }
        Ok(Presentation::from(Block::Table { shown, rows }).with_headline(headline))
    }

    fn chart(&self, _: ChartOptions, _: &Watch) -> Fallible<Option<Chart>> {
        Ok(None)
    }
}
