//! The parts of a game with several decisions or constraints.

use std::sync::Arc;

use super::decision::Decisions;
use super::definition::{Compilation, DecisionDefinition, DecisionGoal, GameFormula};
use crate::base::limits;
use crate::data::value::{Fallible, Fault, Value};
use crate::theory::bilevel::BilevelPlay;
use crate::theory::continuous::FormulaRole;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::number::Number;

/// A two-player game with an interval, in which a player has several decisions
/// or something restricts them. Arrays hold the leader first.
#[derive(Clone)]
pub struct DecisionGame {
    pub decisions: [Decisions; 2],
    pub goals: [DecisionGoal; 2],
    pub compilation: Compilation,
    pub definition: Arc<dyn DecisionDefinition>,
    /// Whether the definition has the players the other way round.
    pub is_swapped: bool,
}

impl DecisionGame {
    /// Checks the game's size, and compiles it.
    pub fn new(
        definition: Arc<dyn DecisionDefinition>,
        decisions: [Decisions; 2],
        goals: [DecisionGoal; 2],
        is_swapped: bool,
    ) -> Fallible<Self> {
        limits::DECISIONS.check(decisions.iter().map(|it| it.items().count()).sum())?;
        let cases = decisions[LEADER]
            .choices()
            .saturating_mul(decisions[FOLLOWER].choices());
        limits::CASES.check(cases).map_err(|limit| {
            Fault::new(limit).hint("each combination is solved apart; give a long list of numbers as an interval, with `between`")
        })?;
        Ok(Self {
            compilation: definition.compile_cases(&decisions, is_swapped)?,
            decisions,
            goals,
            definition,
            is_swapped,
        })
    }

    /// Turns a player's number in the game into its number in the definition,
    /// or the other way round.
    pub fn exchanged(&self, player: usize) -> usize {
        player ^ usize::from(self.is_swapped)
    }

    /// Puts a pair that has the leader's first into the definition's order.
    pub fn in_block_order<'a, T>(&self, pair: &'a [T; 2]) -> [&'a T; 2] {
        [0, 1].map(|player| &pair[self.exchanged(player)])
    }

    pub fn own_formula(&self, player: usize, part: FormulaRole) -> GameFormula {
        let player = self.exchanged(player);
        GameFormula::Own { player, part }
    }

    pub fn leader_variables(&self) -> usize {
        self.decisions[LEADER].variables().count()
    }

    /// Returns the values of each player's decisions in a play.
    pub fn values(&self, play: &BilevelPlay) -> Fallible<[Vec<Value>; 2]> {
        let parts = play.point.split_at(self.leader_variables());
        Ok([
            self.decisions[LEADER].values(play.choices[LEADER], parts.0)?,
            self.decisions[FOLLOWER].values(play.choices[FOLLOWER], parts.1)?,
        ])
    }

    /// Returns a function that works out a formula in the interpreter, from the
    /// leader's values and the follower's.
    pub fn evaluator(&self, formula: GameFormula) -> impl FnMut([&[Value]; 2]) -> Fallible<Number> {
        let mut evaluate = self.definition.decision_evaluator(formula);
        move |values| evaluate(self.in_block_order(&values).map(|it| *it))
    }

    /// Writes a script that defines this game under `name`.
    pub fn script(&self, name: &str) -> Fallible<String> {
        let (decisions, goals) = (
            self.in_block_order(&self.decisions),
            self.in_block_order(&self.goals),
        );
        self.definition
            .decision_script(name, decisions, goals, self.is_swapped)
    }
}
