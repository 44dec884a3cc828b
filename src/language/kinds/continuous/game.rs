//! The parts of a game with an interval: each player's actions, formulas and
//! goal.
//!
//! A *side* ([`ContinuousPlayer`]) is all that belongs to one player. The
//! *definition* is the `game` block as the interpreter holds it. `swap`
//! exchanges the sides but shares the definition, so the two may have the
//! players in different orders.

use std::sync::Arc;

use crate::base::source::Span;
use crate::base::words::suggestion;
use crate::data::value::{Fallible, Fault, Style, Value};
use crate::theory::continuous::formula::Formula;
use crate::theory::continuous::{ContinuousGoal, FormulaRole, ReportedAction};
use crate::theory::game::{Actions, Label, ROLES};
use crate::theory::number::Number;

/// An interval's ends may be at most this in size, so that its width is a
/// finite float. The error in [`Domain::interval`] spells it out.
const LARGEST_END: f64 = 1e300;

/// A two-player game in which at least one player's actions are an interval.
#[derive(Clone)]
pub struct ContinuousGame {
    /// The leader's side, and then the follower's.
    pub players: [ContinuousPlayer; 2],
    pub definition: Arc<dyn FormulaDefinition>,
    /// Whether the definition has the players the other way round.
    pub is_swapped: bool,
}

/// One player's actions, payoff formula and goal.
#[derive(Clone, PartialEq)]
pub struct ContinuousPlayer {
    pub domain: Domain,
    pub payoff: FormulaCode,
    pub goal: ContinuousGoal<FormulaCode, Number>,
}

/// How a formula is run.
#[derive(Clone, PartialEq)]
pub enum FormulaCode {
    /// If one player has a list of actions, there is a compiled formula for
    /// each of those. If both have intervals, there is one.
    Compiled(Arc<[Formula]>),
    /// The formula is left to the interpreter, because the expression at this
    /// place could not be compiled.
    Interpreted(Span),
}

/// A player's actions.
#[derive(Clone, PartialEq)]
pub enum Domain {
    /// All the numbers between two ends, of which the lower comes first.
    Interval([Number; 2]),
    List(Actions),
}

/// Works out a formula from the two players' actions.
pub type Evaluator<'a> = Box<dyn FnMut([Value; 2]) -> Fallible<Number> + 'a>;

/// A game's formulas as its block wrote them, with the values that their names
/// had then. Players are in the block's order.
pub trait FormulaDefinition: Send + Sync {
    /// Returns a function that works out one of a player's formulas in the
    /// interpreter.
    fn evaluator(&self, player: usize, part: FormulaRole) -> Evaluator<'_>;

    /// Returns the name that stands for the player's action, if the block gave
    /// one.
    fn variable(&self, player: usize) -> Option<&str>;

    /// Returns whether one formula gives both players' payoffs.
    fn has_shared_payoffs(&self) -> bool;

    /// Returns the place of a formula in its script.
    fn span(&self, player: usize, part: FormulaRole) -> Span;

    /// Returns a formula as the script wrote it.
    fn text(&self, player: usize, part: FormulaRole) -> String;

    /// Returns the name and the text of each of the block's `let`s.
    fn lets(&self) -> Vec<[String; 2]>;

    /// Returns the arguments that a `game` with parameters was called with, by
    /// name.
    fn parameters(&self) -> Vec<(Arc<str>, Value)>;

    /// Writes a script that defines this game under `name`, with the actions
    /// and goals of `sides`, which are in the block's order.
    fn script(
        &self,
        name: &str,
        sides: [&ContinuousPlayer; 2],
        is_swapped: bool,
    ) -> Fallible<String>;
}

impl Domain {
    /// Makes an interval, and refuses ends that are too large or out of order.
    pub fn interval(ends: [Number; 2]) -> Fallible<Self> {
        let [low, high] = &ends;
        if ends.iter().any(|end| end.to_f64().abs() > LARGEST_END) {
            return Err(Fault::new("an interval's ends must be within ±1e300"));
        }
        if low > high {
            return Err(Fault::new(format!(
                "this interval is empty, since {low} is above {high}"
            ))
            .hint("give the lower end first"));
        }
        Ok(Self::Interval(ends))
    }

    /// Returns the label of an action that the search reported. The search
    /// never reports a position in a list for an interval.
    pub fn label(&self, choice: ReportedAction) -> Label {
        match (self, choice) {
            (Self::List(actions), ReportedAction::Listed(position)) => actions.label(position),
            (Self::Interval(_), ReportedAction::Listed(position)) => Label::Number(position.into()),
            (_, ReportedAction::Point(point)) => Label::Number(Number::Float(point)),
        }
    }

    /// Reads an action that a script gave for the leader, whose domain this
    /// must be.
    pub fn read_leaders_action(&self, action: &Value) -> Fallible<ReportedAction> {
        let found = match (self, action) {
            (Self::Interval([low, high]), Value::Number(point)) => {
                (low <= point && point <= high).then(|| ReportedAction::Point(point.to_f64()))
            }
            // A list is an attempt to mix, which gets its own hint below.
            (Self::Interval(_), Value::List(_)) => None,
            (Self::Interval(_), _) => return Err(action.mismatch("a number")),
            (Self::List(actions), _) => actions
                .position(&action.as_label()?)
                .map(ReportedAction::Listed),
        };
        found.ok_or_else(|| {
            let fault = Fault::new(format!("the leader has no action {action}"));
            match (self, action) {
                (_, Value::List(_)) => fault.hint(
                    "with an interval the commitment is one action; to mix, use the finite game \
                     `expand(g, points: 101)`",
                ),
                (Self::Interval([low, high]), _) => {
                    fault.hint(format!("its actions are between {low} and {high}"))
                }
                (Self::List(actions), _) => {
                    let names: Vec<String> = actions.labels().map(|it| it.to_string()).collect();
                    fault.hint(suggestion(&action.words(Style::CELL), "actions", &names))
                }
            }
        })
    }
}

impl ContinuousGame {
    /// Returns a player's number in the definition, which differs from its
    /// number in the game after a swap.
    pub fn position_in_definition(&self, player: usize) -> usize {
        player ^ usize::from(self.is_swapped)
    }

    /// Returns a function that works out one of a player's formulas in the
    /// interpreter. The function takes the leader's action first, even after a
    /// swap.
    pub fn evaluator(&self, player: usize, part: FormulaRole) -> Evaluator<'_> {
        let mut evaluate = self
            .definition
            .evaluator(self.position_in_definition(player), part);
        match self.is_swapped {
            false => evaluate,
            true => Box::new(move |[leader, follower]| evaluate([follower, leader])),
        }
    }

    /// Returns the name of the player's action in messages: its variable, or
    /// else the player's role.
    pub fn action_name(&self, player: usize) -> &str {
        let variable = self
            .definition
            .variable(self.position_in_definition(player));
        variable.unwrap_or(ROLES[player])
    }

    /// Returns the game in which the follower leads.
    pub fn swapped(&self) -> Self {
        let swap = |code: &FormulaCode| match code {
            FormulaCode::Compiled(formulas) => {
                FormulaCode::Compiled(formulas.iter().map(Formula::swapped).collect())
            }
            FormulaCode::Interpreted(_) => code.clone(),
        };
        let side = |ContinuousPlayer {
                        domain,
                        payoff,
                        goal,
                    }: &ContinuousPlayer| ContinuousPlayer {
            domain: domain.clone(),
            payoff: swap(payoff),
            goal: match goal {
                ContinuousGoal::Condition(code) => ContinuousGoal::Condition(swap(code)),
                other => other.clone(),
            },
        };
        Self {
            players: [side(&self.players[1]), side(&self.players[0])],
            definition: self.definition.clone(),
            is_swapped: !self.is_swapped,
        }
    }

    /// Returns the place of the first expression in the game's formulas that
    /// could not be compiled, if there is one.
    pub fn first_uncompiled_span(&self) -> Option<Span> {
        self.players
            .iter()
            .find_map(|side| match (&side.payoff, &side.goal) {
                (FormulaCode::Interpreted(span), _)
                | (_, ContinuousGoal::Condition(FormulaCode::Interpreted(span))) => Some(*span),
                _ => None,
            })
    }

    pub fn is_compiled(&self) -> bool {
        self.first_uncompiled_span().is_none()
    }

    /// Writes a script that defines this game under `name`.
    pub fn script(&self, name: &str) -> Fallible<String> {
        let sides = [0, 1].map(|player| &self.players[self.position_in_definition(player)]);
        self.definition.script(name, sides, self.is_swapped)
    }
}
