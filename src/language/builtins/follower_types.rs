//! A game whose follower is one of several types, unknown to the leader: its
//! built-in, its model and its solution.

use std::hash::Hasher;
use std::sync::Arc;

use crate::base::watch::Watch;
use crate::base::words::counted;
use crate::data::value::{
    Attackers, Block, CommitmentView, Context, Fallible, Fault, Field, FieldTable, Form, Grid,
    HasFields, List, MatrixGame, Medium, Model, PayoffGrid, Presentation, Solution, Strategy,
    Summary, Value, player_named,
};
use crate::language::interpreter::readers::{Borrowed, GRID, LIST, Owned};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::theory::commitment::{self, Follower, Gap, Options, TypedCommitment};
use crate::theory::game::{Actions, FOLLOWER, FollowerType, Game, Goal, LEADER, Types};
use crate::theory::lp::{Mix, Precision};
use crate::theory::number::Number;
use crate::theory::security::SecurityTypes;

const GAMES: Parameter<Borrowed<Arc<List>>> = Parameter::required("games", LIST);
const PROBABILITIES: Parameter<Owned<Grid>> = Parameter::required("probabilities", GRID);

pub const BUILTIN: Builtin = Builtin {
    name: "types",
    parameters: &[&GAMES, &PROBABILITIES],
    help: "A game whose follower is that of `games[k]` with `probabilities[k]`. `solve` gives a \
           response for each type. Security games must share their targets and resources.",
    example: "let g = random(3, 3)\nsolve(types([g, g with follower satisfied at 0.7], [1/4, \
              3/4]))",
    gives: Type::Game,
    fields: Vec::new,
    body: types,
};

fn types(arguments: &Arguments, _: &mut Context) -> Fallible<Value> {
    let games = arguments.get(&GAMES)?;
    let compact: Option<Vec<_>> = games.iter().map(Value::as_security_game).collect();
    if let Some(games) = compact.filter(|games| !games.is_empty()) {
        let types = SecurityTypes::new(&games, probabilities(arguments, games.len())?)?;
        return Ok(Attackers::Types(types).into());
    }
    let games: Vec<_> = arguments.map(&GAMES, |games| {
        games.iter().map(Value::to_matrix_game).collect()
    })?;
    let each = games.iter().zip(probabilities(arguments, games.len())?);
    let each = each.map(|(game, probability)| FollowerType {
        game: Game::clone(game),
        probability,
    });
    Ok(Value::Game(Arc::new(Types::new(each.collect())?)))
}

fn probabilities(arguments: &Arguments, count: usize) -> Fallible<Vec<Number>> {
    let prior = arguments.map(&PROBABILITIES, |grid| grid.distribution(&[count]))?;
    let mut probabilities = vec![Number::ZERO; count];
    for (entry, weight) in prior.weights.iter().enumerate() {
        probabilities[weight.at] = prior.exact_amount(entry).into();
    }
    Ok(probabilities)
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

pub struct TypedSolution {
    types: Arc<Types>,
    answers: TypedCommitment,
    precision: Precision,
}

impl TypedSolution {
    /// The commitment as one type sees it. The strategy is the same for all.
    fn view(&self, kind: usize) -> CommitmentView<'_> {
        CommitmentView {
            game: &self.types.each()[kind].game,
            commitment: &self.answers.0[kind],
            precision: self.precision,
        }
    }

    fn views(&self) -> impl Iterator<Item = CommitmentView<'_>> {
        (0..self.answers.0.len()).map(|kind| self.view(kind))
    }

    fn utility(&self, player: usize) -> Value {
        self.answers
            .utility(&self.types, player, self.precision)
            .into()
    }

    fn satisfaction(&self, player: usize) -> Value {
        self.answers
            .satisfaction(&self.types, player, self.precision)
            .into()
    }
}

impl FieldTable for TypedSolution {
    const FIELDS: &'static [Field<Self>] = &[
        Field::new("leader_utility", |this, _| Ok(this.utility(LEADER))),
        Field::new("follower_utility", |this, _| Ok(this.utility(FOLLOWER))),
        Field::new("follower_utilities", |this, _| {
            Value::reals(this.views().map(|view| view.utility(FOLLOWER)))
        }),
        Field::new("satisfaction", |this, _| Ok(this.satisfaction(FOLLOWER))),
        Field::new("leader_satisfaction", |this, _| {
            Ok(this.satisfaction(LEADER))
        }),
        Field::new("strategy", |this, _| this.view(0).strategy()),
        Field::new("response", |this, _| {
            Value::try_list(this.views().map(CommitmentView::response))
        }),
        Field::new("best_responses", |this, _| {
            Value::try_list(this.views().map(CommitmentView::best_responses))
        }),
        Field::new("joint", |this, _| {
            Value::try_list(this.views().map(CommitmentView::joint))
        }),
        Field::new("attained", |this, _| {
            Ok(this.view(0).commitment.attained.into())
        }),
        Field::new("leader_action", |this, _| {
            Ok(this.view(0).support()?.only_action())
        }),
        Field::new("response_position", |this, _| {
            Value::list(this.views().map(|view| view.commitment.response))
        }),
        Field::new("support", |this, _| this.view(0).support()?.table()),
        Field::<Self>::new("follower_strategy", |this, _| {
            Value::try_list(this.views().map(CommitmentView::follower_strategy))
        })
        .with_visibility(|this| this.view(0).if_randomised()),
        Field::gap(),
    ];
}

impl Solution for TypedSolution {
    fn precision(&self) -> Precision {
        self.precision
    }

    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        if let Medium::Data = medium {
            return Ok(Block::Fields(self.listed_fields(watch)?).into());
        }
        let summary = Summary::of(self, medium).with_mix(self.view(0).named_strategy());
        Ok(summary.without(&["leader_action"]).finish(watch)?.into())
    }

    fn form(&self) -> Form<'_> {
        Form::Strategy(self)
    }

    fn gap(&self) -> Option<Gap> {
        self.view(0).commitment.gap
    }
}

impl Strategy for TypedSolution {
    fn leader_actions(&self) -> &Actions {
        self.types.first().actions(LEADER)
    }
}
