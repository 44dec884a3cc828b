//! A pair of mixed strategies, in exact numbers.

use crate::theory::game::{FOLLOWER, Game, LEADER};
use crate::theory::lp::Mix;
use crate::theory::number::{ExactSum, IBig, Number, Rational, whole_multiples};

/// A Nash equilibrium, as the probability of each action of each player.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Equilibrium {
    pub leader: Vec<Rational>,
    pub follower: Vec<Rational>,
}

impl Equilibrium {
    pub(super) fn of(game: &Game, [leader, follower]: [Mix; 2]) -> Self {
        Self {
            leader: exact_entries(&leader, game.actions(LEADER).len()),
            follower: exact_entries(&follower, game.actions(FOLLOWER).len()),
        }
    }

    /// Returns the player's expected payoff, which is summed exactly.
    pub fn utility(&self, game: &Game, player: usize) -> Number {
        let [xs, ys] = [&self.leader, &self.follower].map(|strategy| whole_multiples(strategy));
        let (payoffs, mut total) = (game.payoffs(player), ExactSum::default());
        for (i, x) in xs.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            let mut in_row = ExactSum::default();
            for (j, y) in ys.iter().enumerate().filter(|(_, y)| !y.is_zero()) {
                in_row.add_number(&payoffs.number(i * ys.len() + j), y);
            }
            total.add(&in_row.total(), x);
        }
        let mass = xs.iter().sum::<IBig>() * ys.iter().sum::<IBig>();
        Number::from(total.total() / mass).real()
    }
}

/// Returns a sparse `mix` as a dense vector of `length` exact probabilities.
pub fn exact_entries(mix: &Mix, length: usize) -> Vec<Rational> {
    let mut entries = vec![Rational::ZERO; length];
    for (n, weight) in mix.weights.iter().enumerate() {
        entries[weight.at] = mix.exact_amount(n);
    }
    entries
}
