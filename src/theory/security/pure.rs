//! The best set of targets to cover every day.
//!
//! Suppose that the attacker gets v. Then every target that offers more when
//! uncovered has a guard, and the spare guards matter only at those that offer
//! just v. So it is enough to try each v, from the top, until the guards run
//! out or it passes the floor. Objectives' floats compare exactly, so no
//! tolerance is needed.

use super::coverage::is_flat;
use super::game::{COVERED, UNCOVERED};
use super::problem::Problem;
use crate::theory::commitment::Ties;
use crate::theory::lp::{greatest, larger};

/// The targets to cover. Of equally good sets, it takes the one that holds the
/// attacker lowest.
pub fn solve(problem: &Problem, ties: Ties) -> Vec<usize> {
    let (attacker, defender) = (&*problem.attacker, &*problem.defender);
    let (offer, loss) = (attacker.row(UNCOVERED), defender.row(UNCOVERED));
    let floor = greatest(attacker.row(COVERED));
    // In each group of equal offers, the defender's worst comes first.
    let mut order: Vec<usize> = problem.targets().filter(|&t| offer[t] >= floor).collect();
    order.sort_by(|&a, &b| {
        let by_offer = (offer[b] + 0.0).total_cmp(&(offer[a] + 0.0));
        by_offer.then(loss[a].total_cmp(&loss[b]))
    });
    let above_floor = order.partition_point(|&target| offer[target] > floor);
    let (higher, at_floor) = order.split_at(above_floor);
    let groups = higher.chunk_by(|&a, &b| offer[a] == offer[b]);

    // The guards go to the first `guarded` of the order, and perhaps one more.
    let (mut best, mut guarded, mut extra) = (f64::NEG_INFINITY, 0, None);
    let mut start = 0;
    for group in groups {
        let Some(spare) = problem.game.resources.checked_sub(start) else {
            break;
        };
        let shielded = match ties {
            Ties::Optimistic => 0,
            Ties::Pessimistic => spare.min(group.len() - 1),
        };
        let attacked = match ties {
            Ties::Optimistic => group.len() - 1,
            Ties::Pessimistic => shielded,
        };
        if loss[group[attacked]] >= best {
            (best, guarded) = (loss[group[attacked]], start + shielded);
        }
        start += group.len();
    }
    if let Some(spare) = problem.game.resources.checked_sub(above_floor) {
        let saved = defender.row(COVERED);
        let pinned = higher.iter().filter(|&&t| attacker.at(COVERED, t) == floor);
        let pinned = pinned.map(|&target| saved[target]);
        let is_flat = |&&target: &&usize| is_flat(attacker, target);
        let (value, shielded, trap) = match ties {
            Ties::Optimistic => {
                let traps = at_floor.iter().filter(is_flat).filter(|_| spare > 0);
                let trap = traps
                    .copied()
                    .max_by(|&a, &b| saved[a].total_cmp(&saved[b]));
                let open = at_floor.last().map(|&target| loss[target]);
                let plain = pinned.chain(open).fold(f64::NEG_INFINITY, larger);
                match trap.filter(|&trap| saved[trap] >= plain) {
                    Some(trap) => (saved[trap], 0, Some(trap)),
                    None => (plain, 0, None),
                }
            }
            Ties::Pessimistic => {
                let (shielded, open) = at_floor.split_at(spare.min(at_floor.len()));
                let traps = shielded.iter().filter(is_flat).map(|&target| saved[target]);
                let values = pinned.chain(traps).chain(open.first().map(|&t| loss[t]));
                (values.fold(f64::INFINITY, f64::min), shielded.len(), None)
            }
        };
        if value >= best {
            (guarded, extra) = (above_floor + shielded, trap);
        }
    }
    order.truncate(guarded);
    order.extend(extra);
    order
}
