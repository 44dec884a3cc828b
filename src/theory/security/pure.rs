//! The best pure commitment: one set of targets that is always covered.
//!
//! Suppose that the attacker gets v. Then every target that offers more when
//! uncovered has a guard, and the spare guards matter only at those that offer
//! just v. So it is enough to try each v, from the top, until the guards run
//! out or it passes the floor. Objectives' floats compare exactly, so no
//! tolerance is needed.

use super::coverage::is_flat;
use super::game::{COVERED, UNCOVERED};
use super::problem::SecurityProblem;
use crate::theory::commitment::Ties;
use crate::theory::numeric::{greatest, larger};

/// A placement of the guards, with its `value` to the defender. The guards go
/// to the first `guarded` targets, in order of falling offer.
struct GuardPlacement {
    value: f64,
    guarded: usize,
    /// A flat target that also gets a guard, and is then attacked.
    guarded_flat: Option<usize>,
}

/// Returns the targets to cover. Of equally good sets, the one that holds the
/// attacker lowest is taken.
pub fn solve(problem: &SecurityProblem, ties: Ties) -> Vec<usize> {
    let (offer, loss) = (
        problem.attacker.row(UNCOVERED),
        problem.defender.row(UNCOVERED),
    );
    let floor = greatest(problem.attacker.row(COVERED));
    // In each group of equal offers, the defender's worst comes first.
    let mut order: Vec<usize> = problem.targets().filter(|&t| offer[t] >= floor).collect();
    order.sort_by(|&a, &b| {
        let by_offer = (offer[b] + 0.0).total_cmp(&(offer[a] + 0.0));
        by_offer.then(loss[a].total_cmp(&loss[b]))
    });
    let (higher, lowest) = order.split_at(order.partition_point(|&target| offer[target] > floor));
    let groups = higher.chunk_by(|&a, &b| offer[a] == offer[b]);
    let above_floor = groups.scan(0, |start, group| {
        let spare = problem.game.resources.checked_sub(*start)?;
        let (shielded, attacked) = match ties {
            Ties::Optimistic => (0, group.len() - 1),
            Ties::Pessimistic => (spare.min(group.len() - 1), spare.min(group.len() - 1)),
        };
        Some(GuardPlacement {
            value: loss[group[attacked]],
            guarded: std::mem::replace(start, *start + group.len()) + shielded,
            guarded_flat: None,
        })
    });
    let placements = above_floor.chain(at_floor(problem, floor, higher, lowest, ties));
    let best = placements.reduce(|best, lower| {
        if lower.value >= best.value {
            lower
        } else {
            best
        }
    });
    order.truncate(best.as_ref().map_or(0, |best| best.guarded));
    order.extend(best.and_then(|best| best.guarded_flat));
    order
}

/// Returns the best placement that holds the attacker to the floor, or `None`
/// if there are too few guards. Every target in `higher` needs a guard, and
/// those in `lowest` offer just the floor when uncovered.
fn at_floor(
    problem: &SecurityProblem,
    floor: f64,
    higher: &[usize],
    lowest: &[usize],
    ties: Ties,
) -> Option<GuardPlacement> {
    let spare = problem.game.resources.checked_sub(higher.len())?;
    let (saved, loss) = (
        problem.defender.row(COVERED),
        problem.defender.row(UNCOVERED),
    );
    // The pinned targets offer the floor when covered, so they tie even though
    // they are guarded.
    let pinned = (higher
        .iter()
        .filter(|&&t| problem.attacker.at(COVERED, t) == floor))
    .map(|&t| saved[t]);
    let is_flat = |&&target: &&usize| is_flat(&problem.attacker, target);
    Some(match ties {
        Ties::Optimistic => {
            let open = lowest.last().map(|&target| loss[target]);
            let plain = pinned.chain(open).fold(f64::NEG_INFINITY, larger);
            let guarded_flats = lowest
                .iter()
                .filter(is_flat)
                .filter(|&&t| spare > 0 && saved[t] >= plain);
            let guarded_flat = guarded_flats
                .copied()
                .max_by(|&a, &b| saved[a].total_cmp(&saved[b]));
            GuardPlacement {
                value: guarded_flat.map_or(plain, |guarded_flat| saved[guarded_flat]),
                guarded: higher.len(),
                guarded_flat,
            }
        }
        Ties::Pessimistic => {
            let (shielded, open) = lowest.split_at(spare.min(lowest.len()));
            let guarded_flats = shielded.iter().filter(is_flat).map(|&target| saved[target]);
            let values = pinned
                .chain(guarded_flats)
                .chain(open.first().map(|&t| loss[t]));
            GuardPlacement {
                value: values.fold(f64::INFINITY, f64::min),
                guarded: higher.len() + shielded.len(),
                guarded_flat: None,
            }
        }
    })
}
