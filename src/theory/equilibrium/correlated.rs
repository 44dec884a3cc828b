//! The best correlated or Hannan equilibrium: one linear program over joint
//! distributions.

use strum::{VariantArray, VariantNames};

use super::constant_sum::{Saddle, saddle};
use super::{Concept, Joint, Obedience};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER, Payoffs};
use crate::theory::lp::{Backend, Maximand, PlayedCells, Solver};
use crate::theory::number::Rational;

/// Whose objective picks one equilibrium out of the set.
#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum Criterion {
    Leader,
    /// The sum of the followers' objectives.
    Follower,
    /// The sum of all the players' objectives.
    Welfare,
}

/// Returns the equilibrium of this `concept` that is best by `criterion`.
/// `backend` is the one that the user asked for, if any.
pub fn best_equilibrium(
    game: &Game,
    concept: Concept,
    criterion: Criterion,
    backend: Option<Backend>,
    watch: &Watch,
) -> Result<Joint, SolveError> {
    let players = game.players().len();
    let counted = match criterion {
        Criterion::Leader => LEADER..FOLLOWER,
        Criterion::Follower => FOLLOWER..players,
        Criterion::Welfare => LEADER..players,
    };
    // The objectives are added exactly, because in floats one player's large
    // payoffs would round away another's small ones.
    let total = |cell| match counted.len() {
        1 => game.raw_objective(counted.start, cell),
        _ => counted
            .clone()
            .fold(Rational::ZERO, |sum, player| {
                sum + game.raw_objective(player, cell).to_rational()
            })
            .into(),
    };
    let totals = Payoffs::new((0..game.shape().cells()).map(total).collect())?;
    let objective = totals.objective(game.actions(LEADER).len());
    let search = |solver: &Solver| {
        if let Some(Saddle { joint, shortfalls }) = saddle(game, solver)? {
            solver.allow_for(shortfalls[counted.clone()].iter().sum::<f64>() / objective.unit());
            return Ok(joint);
        }
        let program = Obedience::new(game, objective, concept, LEADER..players);
        program.require_room_for(game.shape().cells())?;
        Ok(program
            .maximise(&program.cells(watch)?, backend, solver)?
            .mix)
    };
    let maximand = Maximand {
        objective,
        raw_objectives: totals.floats(),
    };
    let usual = backend.unwrap_or_else(|| maximand.proving_backend());
    maximand
        .maximise(usual, watch, search, |mix| Some(PlayedCells::of(mix)))
        .map(Joint)
}
