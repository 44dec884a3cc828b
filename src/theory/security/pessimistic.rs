//! The best coverage when the attacker breaks ties against the defender.
//! `mod.rs` defines *offer*, *level*, *share* and *attack set*. *Spare*
//! coverage is what is left once the attacker is held to the level.
//!
//! The solver starts from ORIGAMI's coverage (see `optimistic`). A target that
//! has some coverage can be made strictly best by giving it slightly less, so
//! the defender comes as near as it likes to that target's value. *Flat*
//! targets, which offer the attacker the same covered or not, always tie with
//! each other. They can be made strictly best only together, by spare coverage
//! on the rest, and then the defender gets the worst of them. The greatest of
//! these values is the supremum.
//!
//! The supremum is attained if every tied target that is worth less can be
//! removed from the attack set: by spare coverage on them, or by taking all
//! coverage from a best target where it does the defender no good.
//!
//! For example, one guard covers two targets that each offer the attacker 1 if
//! uncovered and 0 if covered. The level is ½, with half the guard on each. If
//! losing them costs the defender 1 and 3, they are worth −½ and −1½. Moving a
//! little coverage from the first to the second makes the first strictly best,
//! so the supremum is −½. No coverage is spare, so it is not attained.

use super::coverage::{Share, is_flat};
use super::level::{Offers, WaterLevel};
use super::plan::{Attack, SecurityCommitment};
use super::problem::SecurityProblem;
use super::scalar::{Attempt, Scalar, Setback, greatest};

/// The attack set under the least level, before any tie is broken.
struct TiedTargets<'a, S> {
    problem: &'a SecurityProblem<'a>,
    level: WaterLevel<'a, S>,
    tied: Vec<usize>,
    /// The tied targets that are flat.
    flat: Vec<usize>,
    /// The least loss to which the spare coverage can hold the defender at the
    /// flat targets, if there are any.
    guarantee: Option<WaterLevel<'a, S>>,
}

/// Finds the best plan when ties go against the defender. The game must have at
/// least one resource.
pub fn solve<S: Scalar>(problem: &SecurityProblem) -> Attempt<SecurityCommitment> {
    let ties = TiedTargets::<S>::new(problem)?;
    let inducible = ties.inducible().map(|target| (target, ties.worth(target)));
    let (attacked, value) = greatest(inducible)?;
    problem.check_attack(attacked, &ties.share(attacked), &value)?;
    let mut worse = Vec::new();
    for &target in &ties.tied {
        problem.context.watch.check()?;
        let are_both_flat = ties.is_tied_and_flat(target) && ties.is_tied_and_flat(attacked);
        if target != attacked && !are_both_flat && ties.worth(target).compare(&value)?.is_lt() {
            worse.push(target);
        }
    }
    if !worse.is_empty() {
        if let Some(plan) = ties.by_spare_coverage(attacked, &value, &worse)? {
            return Ok(plan);
        }
        if let Some(plan) = ties.by_uncovering(&worse)? {
            return Ok(plan);
        }
    }
    let coverage = problem.coverage(|target| Ok(ties.share(target)))?;
    Ok(SecurityCommitment {
        attained: worse.is_empty(),
        ..SecurityCommitment::new(coverage, Attack::on(attacked, ties.tied))
    })
}

impl<'a, S: Scalar> TiedTargets<'a, S> {
    fn new(problem: &'a SecurityProblem<'a>) -> Attempt<Self> {
        let level = problem.level::<S>()?;
        let tied: Vec<usize> = (problem.targets())
            .filter(|&target| level.is_in_attack_set(target))
            .collect();
        let flat: Vec<usize> = (tied.iter().copied())
            .filter(|&target| is_flat(&problem.attacker, target))
            .collect();
        // The attacker picks the flat target that is worst for the defender, so
        // the spare coverage is spread to make the greatest loss least.
        let losses = Offers::against_defender(&problem.defender);
        let guarantee = (!flat.is_empty())
            .then(|| {
                WaterLevel::find(
                    losses,
                    flat.iter().copied(),
                    level.spare.clone(),
                    problem.context,
                )
            })
            .transpose()?;
        Ok(Self {
            problem,
            level,
            tied,
            flat,
            guarantee,
        })
    }

    /// Whether the target is one of `self.flat`.
    fn is_tied_and_flat(&self, target: usize) -> bool {
        self.level.is_in_attack_set(target)
            && !self.level.needs_coverage(target)
            && self.level.ties_when_covered(target)
    }

    fn share(&self, target: usize) -> Share<S> {
        match &self.guarantee {
            Some(guarantee) if self.is_tied_and_flat(target) => guarantee.share(target),
            _ => self.level.share(target),
        }
    }

    fn worth(&self, target: usize) -> S {
        self.share(target).value(&self.problem.defender, target)
    }

    /// Returns the targets that can be made strictly best. The worst of the
    /// flat ones stands for them all.
    fn inducible(&self) -> impl Iterator<Item = usize> {
        let covered =
            (self.tied.iter().copied()).filter(|&target| self.level.needs_coverage(target));
        // The flat targets can be made strictly best only if some coverage is
        // spare, and more coverage would take every other tied target below the
        // level.
        let can_yield = |target| !self.level.ties_when_covered(target);
        let guarantee = (self.guarantee.as_ref())
            .filter(|_| !self.level.spare.is_nothing() && covered.clone().all(can_yield));
        let worst_flat = guarantee.and_then(|guarantee| {
            (self.flat.iter().copied()).find(|&target| guarantee.is_in_attack_set(target))
        });
        covered.chain(worst_flat)
    }

    /// Tries to attain `value` with the spare coverage. The flat targets get
    /// just enough to be worth `value`, and the `worse` ones share what is
    /// left, so that they no longer tie.
    fn by_spare_coverage(
        &self,
        attacked: usize,
        value: &S,
        worse: &[usize],
    ) -> Attempt<Option<SecurityCommitment>> {
        let is_spent = |level: &WaterLevel<S>| level.spare.is_nothing();
        // This fails if nothing is spare, if the flat targets need it all, or
        // if a worse target ties even when it is fully covered.
        if is_spent(&self.level)
            || self.is_tied_and_flat(attacked) && self.guarantee.as_ref().is_some_and(is_spent)
            || worse
                .iter()
                .any(|&target| self.level.ties_when_covered(target))
        {
            return Ok(None);
        }
        let enough = |&target: &usize| match self.is_tied_and_flat(attacked) {
            true => Ok(self.share(target)),
            false => self.least_share_worth(target, value),
        };
        let flat_shares: Vec<Share<S>> = self.flat.iter().map(enough).collect::<Attempt<_>>()?;
        let spent = flat_shares.iter().map(|share| -share.covered.clone());
        let left = S::sum(
            spent.chain([self.level.spare.clone()]),
            self.problem.context,
        )?;
        if !left.sign()?.is_gt() {
            return Ok(None);
        }
        let extra = left / S::whole(worse.len());
        let is_worse = |target: &usize| worse.binary_search(target).is_ok();
        let coverage = self.problem.coverage(|target| {
            if let Ok(at) = self.flat.binary_search(&target) {
                return Ok(flat_shares[at].clone());
            }
            let share = self.level.share(target);
            Ok(match is_worse(&target) {
                false => share,
                true if extra.compare(&share.uncovered)?.is_ge() => Share::sure(true),
                true => Share {
                    covered: share.covered + extra.clone(),
                    uncovered: share.uncovered - extra.clone(),
                },
            })
        })?;
        let best = self.tied.iter().copied().filter(|t| !is_worse(t)).collect();
        Ok(Some(SecurityCommitment::new(
            coverage,
            Attack::on(attacked, best),
        )))
    }

    /// Returns the least share at which the target is worth `value` to the
    /// defender. If even full coverage seems too little, this gives
    /// `Setback::Doubt`, which has a solve in floats repeated in rationals.
    fn least_share_worth(&self, target: usize, value: &S) -> Attempt<Share<S>> {
        let worth = |is_covered| Share::<S>::sure(is_covered).value(&self.problem.defender, target);
        let (lacking, surplus) = (value.clone() - worth(false), worth(true) - value.clone());
        if !lacking.sign()?.is_gt() {
            return Ok(Share::sure(false));
        }
        if surplus.sign()?.is_lt() {
            return Err(Setback::Doubt);
        }
        let span = lacking.clone() + surplus.clone();
        Ok(Share {
            covered: lacking / span.clone(),
            uncovered: surplus / span,
        })
    }

    /// Tries to attain the value by uncovering a best target that is flat for
    /// the defender. That target is then the attacker's only best one.
    fn by_uncovering(&self, worse: &[usize]) -> Attempt<Option<SecurityCommitment>> {
        let may_uncover = |&target: &usize| {
            self.level.needs_coverage(target)
                && is_flat(&self.problem.defender, target)
                && worse.binary_search(&target).is_err()
        };
        let Some(exposed) = self.tied.iter().copied().find(may_uncover) else {
            return Ok(None);
        };
        let coverage = self.problem.coverage(|target| match target == exposed {
            true => Ok(Share::sure(false)),
            false => Ok(self.level.share(target)),
        })?;
        Ok(Some(SecurityCommitment::new(
            coverage,
            Attack::on(exposed, vec![exposed]),
        )))
    }
}
