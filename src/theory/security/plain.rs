//! ORIGAMI in plain floats, for the common game in which nothing ties.
//!
//! This is the method of `optimistic`, with one error bound for the whole game
//! in place of a ball for each number, so its loops have no branches and are
//! vectorised. Each target's coverage holds it to within a rounding of the
//! level. So the level is off by that much, and by the unspent budget over the
//! rate at which the needed coverage falls as the level rises. If that leaves
//! anything in doubt, there is no answer, and the caller goes on to
//! `optimistic`.

use multiversion::multiversion;

use super::coverage::{Coverage, Share};
use super::game::{COVERED, UNCOVERED};
use super::plan::{Attack, SecurityCommitment};
use super::problem::{CHANCE_ERROR, SecurityProblem};
use crate::theory::numeric::{LANES, dot_product_error, greatest, greatest_of_pairs, larger};

/// Sums are taken this many targets at a time, which keeps their rounding
/// small.
const SUM_BLOCK: usize = 1024;
/// After this many steps of Newton's method, the game is left to `optimistic`.
const MOST_NEWTON_STEPS: usize = 40;

/// The total coverage that holds every target to a level, and the rate at which
/// that total falls as the level rises.
#[derive(Clone, Copy, Default)]
struct Need {
    total: f64,
    rate: f64,
}

#[inline(always)]
fn need(highs: &[f64], lows: &[f64], level: f64) -> Need {
    let mut need = Need::default();
    for (highs, lows) in highs.chunks(SUM_BLOCK).zip(lows.chunks(SUM_BLOCK)) {
        let (mut totals, mut rates) = ([0.0; LANES], [0.0; LANES]);
        let mut add = |lane: usize, high: f64, low: f64| {
            let rate = std::hint::select_unpredictable(high > level, 1.0 / (high - low), 0.0);
            totals[lane] += (high - level) * rate;
            rates[lane] += rate;
        };
        let ((highs, last_highs), (lows, last_lows)) =
            (highs.as_chunks::<LANES>(), lows.as_chunks::<LANES>());
        for (highs, lows) in highs.iter().zip(lows) {
            (0..LANES).for_each(|lane| add(lane, highs[lane], lows[lane]));
        }
        (last_highs.iter().zip(last_lows)).for_each(|(&high, &low)| add(0, high, low));
        need.total += totals.iter().sum::<f64>();
        need.rate += rates.iter().sum::<f64>();
    }
    need
}

/// Returns the optimistic plan, or `None` if plain floats cannot prove it.
#[multiversion(targets("x86_64+avx+avx2"))]
pub fn solve(problem: &SecurityProblem) -> Option<SecurityCommitment> {
    let (attacker, defender) = (&*problem.attacker, &*problem.defender);
    let (highs, lows) = (attacker.row(UNCOVERED), attacker.row(COVERED));
    let (count, budget, floor) = (highs.len(), problem.game.budget() as f64, greatest(lows));
    let sum_error =
        budget * dot_product_error(count.min(SUM_BLOCK) / LANES + count / SUM_BLOCK + 2 * LANES);

    // Newton's method finds the level. The need is convex, so the steps rise to
    // it.
    let (mut level, mut needed) = (floor, need(highs, lows, floor));
    let is_floor = needed.total < budget;
    let mut steps = 0..MOST_NEWTON_STEPS;
    while needed.total > budget + sum_error {
        steps.next()?;
        let higher = level + (needed.total - budget) / needed.rate;
        if higher == level {
            break;
        }
        (level, needed) = (higher, need(highs, lows, higher));
    }
    let offer_error = 2.0 * attacker.data_error() + dot_product_error(0) * attacker.size();
    let unspent = budget - needed.total;
    let (error, clearance) = match is_floor {
        true => (offer_error, (unspent - sum_error) / needed.rate),
        false => (
            offer_error + (unspent.abs() + sum_error) / needed.rate,
            level - floor,
        ),
    };
    // `nearest` is the distance from the level to the nearest uncovered offer.
    // `least_span` is the least that full coverage takes from an offer above
    // the level.
    let nearest = -greatest_of_pairs(highs, highs, |high: f64, _| -(high - level).abs());
    let least_span = -greatest_of_pairs(highs, lows, |high: f64, low: f64| {
        std::hint::select_unpredictable(high > level, low - high, f64::NEG_INFINITY)
    });
    let chance_error = (error + offer_error) / least_span;
    if !(nearest > 2.0 * error && clearance > 2.0 * error && chance_error <= CHANCE_ERROR) {
        return None;
    }

    let share = |(&high, &low): (&f64, &f64)| Share {
        covered: std::hint::select_unpredictable(high > level, (high - level) / (high - low), 0.0),
        uncovered: std::hint::select_unpredictable(high > level, (level - low) / (high - low), 1.0),
    };
    let shares: Vec<Share> = highs.iter().zip(lows).map(share).collect();
    let (mut best, mut size) = (vec![0; count], 0);
    for (target, &high) in highs.iter().enumerate() {
        best[size] = target;
        size += usize::from(high > level);
    }
    best.truncate(size);

    let (saved, lost) = (defender.row(COVERED), defender.row(UNCOVERED));
    let worth =
        |&target: &usize| lost[target] + shares[target].covered * (saved[target] - lost[target]);
    let worth_error =
        defender.data_error() + (dot_product_error(0) + chance_error) * defender.size();
    let good_enough = best.iter().map(worth).fold(f64::MIN, larger) - 2.0 * worth_error;
    let attacked = *best.iter().find(|target| worth(target) >= good_enough)?;
    let share = shares[attacked];
    let is_accurate = |chance: f64| {
        error + offer_error <= CHANCE_ERROR * chance * (highs[attacked] - lows[attacked])
    };
    let is_pinned = is_floor && share.uncovered == 0.0;
    let is_proved = (is_pinned || is_accurate(share.covered) && is_accurate(share.uncovered))
        && problem.tolerates(attacked, share, 2.0 * worth_error)
        && !problem.cancels(attacked, share);
    is_proved.then(|| {
        SecurityCommitment::new(
            Coverage {
                shares,
                exact: None,
            },
            Attack::on(attacked, best),
        )
    })
}
