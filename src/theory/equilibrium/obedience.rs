//! The linear program over joint distributions in which some players gain
//! nothing by deviating.
//!
//! There is a variable for each cell, which is the probability that a mediator
//! recommends that cell. Each *obedience constraint* says that one player
//! loses, or at least gains nothing, by one deviation from its recommendations.
//! A player with n actions has n² of them in a correlated equilibrium, and n in
//! a Hannan one. The rows are never stored, but produced on demand.

use std::borrow::Cow;
use std::ops::Range;

use multiversion::multiversion;

use super::support::possible_cells;
use crate::base::limits::{self, TooLarge};
use crate::base::watch::{Stopped, Watch};
use crate::theory::game::{Game, Objective, Shape};
use crate::theory::lp::{
    Accuracy, Backend, Extra, LpError, ObjectiveValue, Optimum, Program, Restricted, Solver, Weight,
};
use crate::theory::number::Rational;

/// A game with at most this many cells is quickly solved by any method, so it
/// gets no shortcut. Do not lower this size: scripts rely on the plain method's
/// choice among a small game's equal optima.
pub(super) const MOST_SMALL_CELLS: usize = 100;

/// A kind of equilibrium, defined by the deviations that must not pay.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Concept {
    /// No player gains by replacing a recommended action by another.
    Correlated,
    /// No player gains by always playing one action. This is also called a
    /// coarse correlated equilibrium.
    Hannan,
}

/// The program that maximises `costs` over the joint distributions that the
/// players in `obeying` would follow.
pub struct Obedience<'a> {
    game: &'a Game,
    obeying: Range<usize>,
    shape: Shape,
    costs: &'a Objective,
    concept: Concept,
    players: Vec<ObedientPlayer<'a>>,
    constraints: usize,
}

/// One player's part of the program.
struct ObedientPlayer<'a> {
    player: usize,
    objective: Cow<'a, Objective>,
    /// The index of this player's first constraint. Its constraints are ordered
    /// by recommended action, then by deviation.
    first: usize,
    actions: usize,
    /// The objective, ordered so that the cells among which this player can
    /// choose lie together.
    choices: Vec<f64>,
    /// The position of each cell in `choices`.
    places: Vec<ChoicePosition>,
}

/// Where a cell is in [`ObedientPlayer::choices`]: at `start + action`, where
/// `start` begins the run of cells in which the others play alike.
#[derive(Clone, Copy, Default)]
struct ChoicePosition {
    action: u32,
    start: u32,
}

impl<'a> ObedientPlayer<'a> {
    fn new(game: &'a Game, player: usize, first: usize) -> Self {
        let (shape, objective) = (game.shape(), game.objective(player));
        let (actions, stride) = (shape.sizes()[player], shape.stride(player));
        let (mut choices, mut places) =
            (Vec::new(), vec![ChoicePosition::default(); shape.cells()]);
        for with_first_action in shape.cells_with(player, 0) {
            let start = choices.len() as u32;
            for action in 0..actions {
                let (cell, action) = (with_first_action + action * stride, action as u32);
                choices.push(objective.values()[cell]);
                places[cell] = ChoicePosition { action, start };
            }
        }
        Self {
            player,
            objective,
            first,
            actions,
            choices,
            places,
        }
    }
}

/// What one constraint rules out: a gain from playing `to` in place of the
/// recommendations in `from`.
struct ForbiddenDeviation<'a> {
    player: usize,
    objective: &'a Objective,
    from: Range<usize>,
    to: usize,
}

impl<'a> Obedience<'a> {
    pub fn new(
        game: &'a Game,
        costs: &'a Objective,
        concept: Concept,
        obeying: Range<usize>,
    ) -> Self {
        let shape = game.shape();
        let count = |player: usize| match concept {
            Concept::Correlated => shape.sizes()[player].saturating_pow(2),
            Concept::Hannan => shape.sizes()[player],
        };
        let before = |end: usize| {
            (obeying.start..end)
                .map(count)
                .fold(0, usize::saturating_add)
        };
        let constraints = before(obeying.end);
        let players = (obeying.clone())
            .map(|player| ObedientPlayer::new(game, player, before(player)))
            .collect();
        Self {
            game,
            obeying,
            shape,
            costs,
            concept,
            players,
            constraints,
        }
    }

    /// Fails if a program over this many cells would be past the limit.
    pub fn require_room_for(&self, cells: usize) -> Result<(), TooLarge> {
        limits::PROGRAM_SIZE.check(cells.saturating_mul(self.constraints))
    }

    /// Returns the cells that need a variable. In a large game, those that no
    /// correlated equilibrium can play are left out.
    pub fn cells(&self, watch: &Watch) -> Result<Vec<usize>, Stopped> {
        if self.concept == Concept::Correlated && self.shape.cells() > MOST_SMALL_CELLS {
            possible_cells(self.game, self.obeying.clone(), watch)
        } else {
            Ok((0..self.shape.cells()).collect())
        }
    }

    /// Returns the best distribution over `cells`. `asked` is the backend that
    /// the user asked for, if any.
    ///
    /// If the user asked for none, a small game with several optima gets
    /// good_lp's choice among them, because scripts rely on that choice.
    pub fn maximise(
        &self,
        cells: &[usize],
        asked: Option<Backend>,
        solver: &Solver,
    ) -> Result<Optimum, LpError> {
        let restricted = Restricted {
            whole: self,
            kept: cells,
        };
        let solve = |solver: &Solver, extra| {
            let unbounded = &ObjectiveValue::NEG_INFINITY;
            let optimum = match cells.len() == self.variables() {
                true => solver.improve_with(self, unbounded, extra)?,
                false => solver.improve_with(&restricted, unbounded, extra)?,
            };
            optimum.ok_or(LpError::Inconsistent)
        };
        let is_small = self.shape.cells() <= MOST_SMALL_CELLS;
        let keeps_ties = is_small && asked.is_none() && !solver.is_exact();
        let mut optimum = solve(
            solver,
            if keeps_ties {
                Extra::Uniqueness
            } else {
                Extra::Nothing
            },
        )?;
        if keeps_ties && !optimum.is_unique {
            let good_lp = Solver::new(Backend::GoodLp, solver.watch);
            optimum = solve(&good_lp, Extra::Nothing)?;
            solver.allow_for(good_lp.error_bound());
        }
        optimum.mix = optimum.mix.moved(|variable| cells[variable]);
        Ok(optimum)
    }

    fn deviation(&self, constraint: usize) -> ForbiddenDeviation<'_> {
        let obedient = &self.players[self
            .players
            .partition_point(|obedient| obedient.first <= constraint)
            - 1];
        let size = obedient.actions;
        let (from, to) = (
            (constraint - obedient.first) / size,
            (constraint - obedient.first) % size,
        );
        let from = if self.concept == Concept::Correlated {
            from..from + 1
        } else {
            0..size
        };
        ForbiddenDeviation {
            player: obedient.player,
            objective: &obedient.objective,
            from,
            to,
        }
    }
}

impl Program for Obedience<'_> {
    fn variables(&self) -> usize {
        self.shape.cells()
    }

    fn constraints(&self) -> usize {
        self.constraints
    }

    fn accuracy(&self) -> Accuracy {
        Accuracy::of(
            self.costs,
            self.players.iter().map(|obedient| &*obedient.objective),
        )
    }

    fn costs(&self, out: &mut [f64]) {
        out.copy_from_slice(self.costs.values());
    }

    fn row(&self, constraint: usize, out: &mut [f64]) {
        out.fill(0.0);
        let ForbiddenDeviation {
            player,
            objective,
            from,
            to,
        } = self.deviation(constraint);
        let (values, stride) = (objective.values(), self.shape.stride(player));
        for action in from {
            self.shape.cells_with(player, action).for_each(|cell| {
                out[cell] = values[cell] - values[cell + to * stride - action * stride];
            });
        }
    }

    fn exact_costs(&self) -> Vec<Rational> {
        (0..self.variables())
            .map(|cell| self.costs.exact(cell))
            .collect()
    }

    fn exact_entry(&self, constraint: usize, cell: usize) -> Rational {
        let ForbiddenDeviation {
            player,
            objective,
            from,
            to,
        } = self.deviation(constraint);
        if from.contains(&self.shape.action(cell, player)) {
            objective.exact_difference(cell, self.shape.deviation(cell, player, to))
        } else {
            Rational::ZERO
        }
    }

    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        out.fill(0.0);
        for obedient in &self.players {
            add_losses(obedient, self.concept, x, out);
        }
    }
}

/// Adds what one player would lose by each deviation from the cells of `x`.
#[multiversion(targets("x86_64+avx+avx2"))]
fn add_losses(obedient: &ObedientPlayer, concept: Concept, x: &[Weight], out: &mut [f64]) {
    let size = obedient.actions;
    let rows_per_action = if concept == Concept::Correlated {
        size
    } else {
        0
    };
    for weight in x {
        let ChoicePosition { action, start } = obedient.places[weight.at];
        let choices = &obedient.choices[start as usize..][..size];
        let own = choices[action as usize];
        let slacks = &mut out[obedient.first + action as usize * rows_per_action..][..size];
        for (slack, other) in slacks.iter_mut().zip(choices) {
            *slack += weight.amount * (own - other);
        }
    }
}
