//! Random games. The order of the draws is fixed for good: a seed keeps its
//! games.

use std::sync::Arc;

use super::{Actions, Game, GameError, Payoffs, Player, Shape};
use crate::base::stream::Stream;
use crate::theory::number::Number;

/// No draw of [`Stream::normal`], or correlated mix of two, is further from
/// zero.
const NORMAL_REACH: f64 = 13.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Distribution {
    Uniform {
        low: f64,
        high: f64,
    },
    Normal {
        correlation: f64,
    },
    /// `low` must not be above `high`.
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
                [leader, follower]
                    .map(|floats| Payoffs::of_draws(floats, rows, -NORMAL_REACH, NORMAL_REACH))
            }
        };
        let player = |actions, payoffs| Player {
            name: None,
            actions: Actions::Numbered(actions),
            payoffs,
        };
        Ok(Self::of_valid(Arc::new([
            player(rows, leader),
            player(columns, follower),
        ])))
    }
}

fn unit_draws(rows: usize, cells: usize, stream: &mut Stream) -> Payoffs {
    // A local copy lets the generator's state stay in registers.
    let mut local = stream.clone();
    let mut floats: Arc<[f64]> = std::iter::repeat_n(0.0, cells).collect();
    Arc::make_mut(&mut floats).fill_with(|| local.uniform());
    *stream = local;
    Payoffs::of_draws(floats, rows, 0.0, 1.0)
}
