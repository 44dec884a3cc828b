//! The linear program over joint distributions in which some players gain
//! nothing by deviating.

use std::borrow::Cow;
use std::ops::Range;

use crate::base::limits::{self, TooLarge};
use crate::theory::game::{Game, Objective, Shape};
use crate::theory::lp::{Accuracy, Program, Weight};
use crate::theory::number::Rational;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Concept {
    /// No gain from replacing a recommended action by another.
    Correlated,
    /// No gain from always playing one action.
    Hannan,
}

pub struct Obedience<'a> {
    shape: Shape,
    costs: &'a Objective,
    concept: Concept,
    players: Vec<Obedient<'a>>,
    constraints: usize,
}

struct Obedient<'a> {
    player: usize,
    objective: Cow<'a, Objective>,
    /// This player's constraints start here, ordered by recommended action,
    /// then by deviation.
    first: usize,
}

/// What one constraint rules out: a gain from playing `to` in place of the
/// recommendations in `from`.
struct Deviation<'a> {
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
    ) -> Result<Self, TooLarge> {
        let (shape, mut constraints, mut players) = (game.shape(), 0, Vec::new());
        for player in obeying {
            players.push(Obedient {
                player,
                objective: game.objective(player),
                first: constraints,
            });
            let size = shape.sizes()[player];
            constraints += if concept == Concept::Correlated {
                size * size
            } else {
                size
            };
        }
        limits::PROGRAM_SIZE.check(shape.cells().saturating_mul(constraints))?;
        Ok(Self {
            shape,
            costs,
            concept,
            players,
            constraints,
        })
    }

    fn deviation(&self, constraint: usize) -> Deviation<'_> {
        let obedient = &self.players[self
            .players
            .partition_point(|obedient| obedient.first <= constraint)
            - 1];
        let size = self.shape.sizes()[obedient.player];
        let (from, to) = (
            (constraint - obedient.first) / size,
            (constraint - obedient.first) % size,
        );
        let from = if self.concept == Concept::Correlated {
            from..from + 1
        } else {
            0..size
        };
        Deviation {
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
        let Deviation {
            player,
            objective,
            from,
            to,
        } = self.deviation(constraint);
        for cell in from.flat_map(|action| self.shape.cells_with(player, action)) {
            out[cell] = objective.values()[cell]
                - objective.values()[self.shape.deviation(cell, player, to)];
        }
    }

    fn exact_costs(&self) -> Vec<Rational> {
        (0..self.variables())
            .map(|cell| self.costs.exact(cell))
            .collect()
    }

    fn exact_entry(&self, constraint: usize, cell: usize) -> Rational {
        let Deviation {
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
        for Obedient {
            player,
            objective,
            first,
        } in &self.players
        {
            let (size, stride, values) = (
                self.shape.sizes()[*player],
                self.shape.stride(*player),
                objective.values(),
            );
            for weight in x {
                let action = self.shape.action(weight.at, *player);
                let start = first
                    + if self.concept == Concept::Correlated {
                        action * size
                    } else {
                        0
                    };
                let deviations = values[weight.at - action * stride..].iter().step_by(stride);
                for (slack, other) in out[start..start + size].iter_mut().zip(deviations) {
                    *slack += weight.amount * (values[weight.at] - other);
                }
            }
        }
    }
}
