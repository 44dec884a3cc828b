//! Random games.
//!
//! The order of the draws is fixed for good, because a seed must give the same
//! games in every release. The snapshot `a_seed_keeps_its_draws` guards that,
//! and is never updated.

use std::sync::Arc;

use super::{Actions, Game, GameError, Payoffs, Player, Shape};
use crate::base::stream::Stream;
use crate::theory::number::Number;

/// No draw of [`Stream::normal`], or correlated mix of two, is further from
/// zero than this.
const NORMAL_REACH: f64 = 13.0;

/// The distribution from which each cell's payoffs are drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Distribution {
    Uniform {
        low: f64,
        high: f64,
    },
    /// Standard normal payoffs, with this correlation between the two players'.
    Normal {
        correlation: f64,
    },
    /// Whole payoffs from `low` to `high`. `low` must not be above `high`.
    Integer {
        low: i64,
        high: i64,
    },
}

impl Distribution {
    pub const UNIT: Self = Self::Uniform {
        low: 0.0,
        high: 1.0,
    };
}

impl Game {
    pub fn random(
        rows: usize,
        columns: usize,
        distribution: Distribution,
        stream: &mut Stream,
    ) -> Result<Self, GameError> {
        let cells = 0..Shape::new([rows, columns])?.cells();
        let mut draws = |draw: &dyn Fn(&mut Stream) -> Number| {
            Payoffs::new(cells.clone().map(|_| draw(stream)).collect())
        };
        let [leader, follower] = match distribution {
            Distribution::UNIT => [
                unit_draws(rows, cells.end, stream),
                unit_draws(rows, cells.end, stream),
            ],
            Distribution::Uniform { low, high } => {
                let draw =
                    |stream: &mut Stream| Number::Float(low + (high - low) * stream.uniform());
                [draws(&draw)?, draws(&draw)?]
            }
            Distribution::Integer { low, high } => {
                let draw = |stream: &mut Stream| Number::integer(stream.integer(low, high));
                [draws(&draw)?, draws(&draw)?]
            }
            Distribution::Normal { correlation } => {
                let leader: Arc<[f64]> = cells.map(|_| stream.normal()).collect();
                let own_part = (1.0 - correlation * correlation).sqrt();
                let follower = leader
                    .iter()
                    .map(|shared| correlation * shared + own_part * stream.normal())
                    .collect();
                return Ok(Self::of_draws([leader, follower], rows, NORMAL_REACH));
            }
        };
        Ok(Self::of_numbered([leader, follower], rows, columns))
    }

    /// Makes a game from two players' payoffs, all drawn between `-reach` and
    /// `reach`. The shape must be valid, and is not checked.
    #[inline]
    pub fn of_draws(draws: [Arc<[f64]>; 2], rows: usize, reach: f64) -> Self {
        let columns = draws[0].len() / rows;
        let payoffs = draws.map(|floats| Payoffs::of_draws(floats, rows, -reach, reach));
        Self::of_numbered(payoffs, rows, columns)
    }

    #[inline]
    fn of_numbered([leader, follower]: [Payoffs; 2], rows: usize, columns: usize) -> Self {
        let player = |actions, payoffs| Player {
            name: None,
            actions: Actions::Numbered(actions),
            payoffs,
        };
        Self::of_valid(Arc::new([player(rows, leader), player(columns, follower)]))
    }
}

fn unit_draws(rows: usize, cells: usize, stream: &mut Stream) -> Payoffs {
    Payoffs::of_draws(stream.uniforms(cells), rows, 0.0, 1.0)
}
