//! ORIGAMI: the best coverage when the attacker breaks ties for the defender.
//!
//! Whichever target is attacked, the defender wants it covered as well as can
//! be, which is when the attacker is held to the least level. So one coverage
//! serves for all of them, and the best of those that reach the level wins.

use super::coverage::{Share, is_flat};
use super::plan::{Attack, SecurityCommitment};
use super::problem::SecurityProblem;
use super::scalar::{Attempt, Scalar, Setback, keep_greater};

/// The most room that is reserved in advance for the attack set. It affects
/// only speed.
const ATTACK_SET_CAPACITY: usize = 64;

pub fn solve<S: Scalar>(problem: &SecurityProblem) -> Attempt<SecurityCommitment> {
    let level = problem.level::<S>()?;
    // Covering a flat target does not drive the attacker from it, so it may
    // have what is left over.
    let if_attacked = |target, share| match is_flat(&problem.attacker, target) {
        false => Attempt::Ok(share),
        true if level.spare.compare(&S::whole(1))?.is_ge() => Ok(Share::sure(true)),
        true => Ok(Share::of(level.spare.clone())),
    };
    let (mut attack_set, mut best) = (
        Vec::with_capacity(problem.targets().len().min(ATTACK_SET_CAPACITY)),
        None,
    );
    let mut coverage = problem.coverage(|target| {
        let share = level.share(target);
        if level.is_in_attack_set(target) {
            attack_set.push(target);
            let worth = if_attacked(target, share.clone())?.value(&problem.defender, target);
            keep_greater(&mut best, (target, worth));
        }
        Ok(share)
    })?;
    let (attacked, value) = best.ok_or(Setback::Doubt)?;
    let share = if_attacked(attacked, level.share(attacked))?;
    problem.check_attack(attacked, &share, &value)?;
    coverage.set(attacked, share);
    Ok(SecurityCommitment::new(
        coverage,
        Attack::on(attacked, attack_set),
    ))
}
