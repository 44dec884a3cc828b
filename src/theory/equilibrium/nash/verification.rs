//! Works out the strategies of a pair of bases in exact numbers, and checks
//! that they are an equilibrium.

use super::equilibrium::Equilibrium;
use crate::base::watch::{Stopped, Watch};
use crate::theory::game::{FOLLOWER, Game, LEADER};
use crate::theory::lp::lifting::{self, WholeEquation, WholeTerm};
use crate::theory::number::{IBig, Rational, whole_multiples};

/// A strategy, and the other player's best responses to it.
struct StrategyWithReplies {
    strategy: Vec<Rational>,
    is_best_response: Vec<bool>,
}

/// Returns the equilibrium at `bases`, or `None` if they give none. The first
/// is a basis of the leader's best-response polytope, and the second of the
/// follower's.
pub fn equilibrium_at(
    game: &Game,
    bases: [&[u32]; 2],
    watch: &Watch,
) -> Result<Option<Equilibrium>, Stopped> {
    let Some(leader) = strategy_at(game, LEADER, bases[LEADER], watch)? else {
        return Ok(None);
    };
    let Some(follower) = strategy_at(game, FOLLOWER, bases[FOLLOWER], watch)? else {
        return Ok(None);
    };
    let answers = |ours: &StrategyWithReplies, theirs: &StrategyWithReplies| {
        let mut actions = ours.strategy.iter().zip(&theirs.is_best_response);
        actions.all(|(probability, &is_best)| is_best || probability.is_zero())
    };
    let is_equilibrium = answers(&leader, &follower) && answers(&follower, &leader);
    Ok(is_equilibrium.then_some(Equilibrium {
        leader: leader.strategy,
        follower: follower.strategy,
    }))
}

/// Returns the strategy on the basic actions that makes the opponent
/// indifferent between the replies whose slacks are nonbasic. Returns `None` if
/// those equations have no single solution, or if it has a negative
/// probability.
fn strategy_at(
    game: &Game,
    player: usize,
    basis: &[u32],
    watch: &Watch,
) -> Result<Option<StrategyWithReplies>, Stopped> {
    let other = 1 - player;
    let (shape, objective) = (game.shape(), game.objective(other));
    let (actions, replies) = (shape.sizes()[player], shape.sizes()[other]);
    let cell = |reply, action| reply * shape.stride(other) + action * shape.stride(player);
    let is_basic = |variable: usize| basis.contains(&(variable as u32));
    let support = Vec::from_iter((0..actions).filter(|&action| is_basic(action)));
    let binding = Vec::from_iter((0..replies).filter(|&reply| !is_basic(actions + reply)));
    let Some((&first, rest)) = binding.split_first() else {
        return Ok(None);
    };
    let mut system = vec![equation(vec![IBig::ONE; support.len()], IBig::ONE)];
    for &reply in rest {
        watch.check()?;
        let lead = |&action| objective.exact_difference(cell(first, action), cell(reply, action));
        let leads: Vec<Rational> = support.iter().map(lead).collect();
        system.push(equation(whole_multiples(&leads), IBig::ZERO));
    }
    let found = lifting::solve(&system, watch)?;
    let Some(found) = found.filter(|found| found.numerators.iter().all(|n| *n >= IBig::ZERO))
    else {
        return Ok(None);
    };
    let weights = || support.iter().copied().zip(&found.numerators);
    let value = |reply| {
        watch.check()?;
        Ok(objective.exact_sum(weights().map(|(action, weight)| (cell(reply, action), weight))))
    };
    let values = (0..replies).map(value).collect::<Result<Vec<_>, _>>()?;
    let best = values.iter().max();
    let mut strategy = vec![Rational::ZERO; actions];
    for (action, weight) in weights() {
        strategy[action] = Rational::from(weight.clone()) / &found.denominator;
    }
    Ok(Some(StrategyWithReplies {
        strategy,
        is_best_response: values.iter().map(|value| Some(value) == best).collect(),
    }))
}

fn equation(coefficients: Vec<IBig>, constant: IBig) -> WholeEquation {
    let term = |(unknown, coefficient)| WholeTerm {
        unknown,
        coefficient,
    };
    WholeEquation {
        terms: coefficients.into_iter().enumerate().map(term).collect(),
        constant,
    }
}
