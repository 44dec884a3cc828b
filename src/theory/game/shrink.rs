//! Makes a counterexample small enough to read.

use super::{Game, Payoffs};
use crate::theory::number::{Number, Rounding};

/// A player's payoffs are rounded together to fewer decimal places than this.
const JOINT_ROUNDING_PLACES: i64 = 6;
/// One payoff is rounded to fewer decimal places than this, not counting the
/// leading zeros of a small one.
const SINGLE_ROUNDING_PLACES: i64 = 12;
/// A payoff's power of ten is taken to be at least this, since zero has none.
const LEAST_DECIMAL_EXPONENT: f64 = -300.0;

/// Drops actions and rounds payoffs for as long as `holds` stays true. `holds`
/// must be true of `game`.
pub fn shrink<E>(game: Game, holds: impl FnMut(&Game) -> Result<bool, E>) -> Result<Game, E> {
    let mut shrinker = Shrinker { game, holds };
    while shrinker.drop_one()?
        || shrinker.drop_two()?
        || shrinker.round_all()?
        || shrinker.round_each()?
    {}
    Ok(shrinker.game)
}

struct Shrinker<F> {
    game: Game,
    holds: F,
}

impl<E, F: FnMut(&Game) -> Result<bool, E>> Shrinker<F> {
    /// Replaces the game by the first candidate for which `holds` is true.
    /// Returns whether there was one.
    fn adopt_first(&mut self, candidates: impl Iterator<Item = Game>) -> Result<bool, E> {
        for candidate in candidates {
            if (self.holds)(&candidate)? {
                self.game = candidate;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn drop_one(&mut self) -> Result<bool, E> {
        self.adopt_first(one_smaller(self.game.clone()))
    }

    /// Tries dropping two actions at once, since an action is often needed only
    /// because another one is there.
    fn drop_two(&mut self) -> Result<bool, E> {
        self.adopt_first(one_smaller(self.game.clone()).flat_map(one_smaller))
    }

    /// Rounds a player's payoffs together, which keeps ties between them.
    fn round_all(&mut self) -> Result<bool, E> {
        let game = self.game.clone();
        let candidates = (0..JOINT_ROUNDING_PLACES)
            .flat_map(|places| (0..game.players().len()).map(move |player| (places, player)));
        self.adopt_first(candidates.filter_map(|(places, player)| {
            let numbers = game
                .payoffs(player)
                .numbers()
                .map(|number| number.to_places(places).ok());
            let rounded = Payoffs::new(numbers.collect::<Option<_>>()?).ok()?;
            (rounded != *game.payoffs(player)).then(|| game.with_payoffs(player, rounded))
        }))
    }

    /// Tries a simpler number in place of each payoff in turn.
    fn round_each(&mut self) -> Result<bool, E> {
        let mut changed = false;
        for player in 0..self.game.players().len() {
            for cell in 0..self.game.shape().cells() {
                let game = self.game.clone();
                let candidates = simpler_numbers(&game.payoffs(player).number(cell))
                    .into_iter()
                    .filter_map(|simpler| {
                        let mut numbers: Vec<Number> = game.payoffs(player).numbers().collect();
                        numbers[cell] = simpler;
                        Some(game.with_payoffs(player, Payoffs::new(numbers).ok()?))
                    });
                changed |= self.adopt_first(candidates)?;
            }
        }
        Ok(changed)
    }
}

/// Returns every game that lacks one of this game's actions.
fn one_smaller(game: Game) -> impl Iterator<Item = Game> {
    let sizes = game.shape().sizes().to_vec();
    let choices = sizes.into_iter().enumerate().filter(|&(_, size)| size > 1);
    choices
        .flat_map(|(player, size)| (0..size).map(move |action| (player, action)))
        .map(move |(player, action)| game.without_action(player, action))
}

/// Returns zero, then the roundings of `number` to more and more digits. Each
/// is simpler than `number`.
fn simpler_numbers(number: &Number) -> Vec<Number> {
    let mut simpler = vec![Number::ZERO];
    let first = -(number
        .to_f64()
        .abs()
        .log10()
        .floor()
        .max(LEAST_DECIMAL_EXPONENT) as i64);
    for places in first.min(0)..first.max(0) + SINGLE_ROUNDING_PLACES {
        let neighbour = |rounding| {
            let scale = Number::integer(10).power(&Number::integer(places)).ok()?;
            number
                .to_exact()
                .times(&scale)
                .ok()?
                .to_whole(rounding)
                .over(&scale)
                .ok()
        };
        simpler.extend(
            [Rounding::Nearest, Rounding::Down, Rounding::Up]
                .into_iter()
                .filter_map(neighbour),
        );
    }
    simpler.dedup();
    simpler
        .into_iter()
        .take_while(|candidate| candidate != number)
        .collect()
}
