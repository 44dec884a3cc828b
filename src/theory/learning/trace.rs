//! The regret that a run reports at each checkpoint.
//!
//! The running sums of regret are reported while their error is far below the
//! size of the payoffs that the player has received. Otherwise, and always at
//! the end, the regret is measured afresh from the counts of the cells.

use super::regrets::RunningRegrets;
use crate::base::watch::{Stopped, Watch};
use crate::theory::equilibrium::{Concept, RegretMeter};
use crate::theory::game::Game;
use crate::theory::lp::{Mix, Weight};
use crate::theory::numeric::REPORTED_RELATIVE_ERROR;

/// One player's regret at each checkpoint so far.
pub struct Trace<'a> {
    meter: RegretMeter<'a>,
    concept: Concept,
    payoffs: &'a [f64],
    /// The sum of |payoff| over the rounds, when it was last added up. It can
    /// only have grown since, so it is added up again only when it seems too
    /// small.
    absolute_payoff_sum: f64,
    pub regrets: Vec<f64>,
}

impl<'a> Trace<'a> {
    pub fn new(game: &'a Game, player: usize, concept: Concept) -> Self {
        let (meter, payoffs) = (
            RegretMeter::new(game, player),
            game.payoffs(player).floats(),
        );
        Self {
            meter,
            concept,
            payoffs,
            absolute_payoff_sum: 0.0,
            regrets: Vec::new(),
        }
    }

    /// Notes the regret after `rounds` rounds, in which each cell was played
    /// `counts` times.
    #[inline]
    pub fn note(
        &mut self,
        running: &RunningRegrets,
        rounds: u64,
        counts: &[u64],
        watch: &Watch,
    ) -> Result<(), Stopped> {
        let needed = running.error_per_round * rounds as f64 / REPORTED_RELATIVE_ERROR;
        if self.absolute_payoff_sum < needed {
            self.absolute_payoff_sum = counts
                .iter()
                .zip(self.payoffs)
                .map(|(&count, payoff)| count as f64 * payoff.abs())
                .sum();
        }
        if self.absolute_payoff_sum < needed {
            return self.recount(rounds, counts, watch);
        }
        self.regrets.push(running.positive_total() / rounds as f64);
        Ok(())
    }

    /// Notes the regret as measured from `counts`, without the running sums.
    pub fn recount(&mut self, rounds: u64, counts: &[u64], watch: &Watch) -> Result<(), Stopped> {
        let played = counts.iter().enumerate().filter(|(_, count)| **count > 0);
        let weights = played
            .map(|(at, &count)| Weight {
                at,
                amount: count as f64,
            })
            .collect();
        let regret = self.meter.measure(
            &Mix {
                weights,
                exact: None,
            },
            self.concept,
            watch,
        )?;
        self.regrets.push(regret.total / rounds as f64);
        Ok(())
    }
}
