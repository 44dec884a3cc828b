//! Whether some strategy reaches the pessimistic value, with every best response to it counted.

use super::class::{CONTENTION, Contender, class_optimum};
use super::{Bimatrix, Commitment, Ties, best_response};
use crate::base::watch::Watch;
use crate::theory::lp::{Backend, Explicit, LpError, Mix, Optimum, Solver, Worth};
use crate::theory::number::Rational;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Attained,
    TooClose,
    /// A response outside the class ties, and is worse for the leader.
    Spoilt,
}

pub(super) fn settle(
    matrices: Bimatrix,
    contenders: &[Contender],
    watch: &Watch,
) -> Result<Commitment, LpError> {
    let best = contenders
        .iter()
        .reduce(|best, other| if other.optimum.value.beats(&best.optimum.value) { other } else { best });
    let best = best.ok_or(LpError::Inconsistent)?;
    if verdict(matrices, best) == Verdict::Attained {
        return Ok(commitment(matrices, best, true));
    }
    if !contenders
        .iter()
        .all(|contender| contender.optimum.is_unique && verdict(matrices, contender) == Verdict::Spoilt)
    {
        let solver = &Solver::new(Backend::Exact, watch);
        let exactly = |contender: &Contender| {
            class_optimum(matrices, contender.class, &Worth::LEAST, solver)?.ok_or(LpError::Inconsistent)
        };
        // This alone settles a zero-sum game, in which every class in the support is a contender.
        let again = Contender { class: best.class, optimum: exactly(best)? };
        if verdict(matrices, &again) == Verdict::Attained {
            return Ok(commitment(matrices, &again, true));
        }
        let mut values = Vec::new();
        for contender in contenders {
            values.push(*exactly(contender)?.value.exact.ok_or(LpError::Inconsistent)?);
        }
        let top = values.iter().max();
        for (contender, value) in contenders.iter().zip(&values).filter(|(_, value)| Some(*value) == top) {
            if let Some(strategy) = witness(matrices, contender.class, value, solver)? {
                return Ok(best_response::respond(matrices, strategy, Ties::Pessimistic));
            }
        }
    }
    Ok(commitment(matrices, best, false))
}

fn commitment(matrices: Bimatrix, contender: &Contender, attained: bool) -> Commitment {
    let (Optimum { mix, tight, .. }, leader) = (&contender.optimum, matrices.leader);
    let members = contender.class.iter().copied();
    let response = if mix.exact.is_some() {
        members.min_by_key(|&member| mix.exact_expectation(|row| leader.exact_at(row, member)))
    } else {
        let value = |member| mix.expectation(|row| leader.at(row, member));
        members.min_by(|&a, &b| value(a).total_cmp(&value(b)))
    };
    Commitment { attained, ..Commitment::new(mix.clone(), response.unwrap_or(0), tight.clone()) }
}

fn verdict(matrices: Bimatrix, Contender { class, optimum }: &Contender) -> Verdict {
    if let Some(own) = &optimum.value.exact
        && optimum.mix.exact.is_some()
    {
        let value =
            |&column: &usize| optimum.mix.exact_expectation(|row| matrices.leader.exact_at(row, column));
        return if optimum.tight.iter().map(value).all(|value| value >= **own) {
            Verdict::Attained
        } else {
            Verdict::Spoilt
        };
    }
    let value = |column| optimum.mix.expectation(|row| matrices.leader.at(row, column));
    let own = class.iter().map(|&member| value(member)).fold(f64::INFINITY, f64::min);
    let doubt = if optimum.mix.weights.len() == 1 { 0.0 } else { CONTENTION };
    let verdicts =
        optimum.tight.iter().filter(|other| !class.contains(other)).map(|&other| match value(other) - own {
            gain if gain >= doubt => Verdict::Attained,
            gain if gain < -doubt => Verdict::Spoilt,
            _ => Verdict::TooClose,
        });
    verdicts.max().unwrap_or(Verdict::Attained)
}

/// A strategy in the class's region to which every best response is worth `value`, if there is one.
///
/// An action that ties all over the set of candidates must itself be worth `value`. That shrinks the
/// set, which may make more actions tie; the rest can all be avoided at once, in its interior.
fn witness(
    matrices: Bimatrix,
    class: &[usize],
    value: &Rational,
    solver: &Solver,
) -> Result<Option<Mix>, LpError> {
    let Bimatrix { leader, follower } = matrices;
    let advantages: Vec<Vec<Rational>> =
        (0..follower.columns()).map(|other| follower.exact_column_difference(class[0], other)).collect();
    let mut candidates = Explicit::default();
    advantages.iter().for_each(|row| candidates.require(row.clone()));
    let (mut secured, mut unavoidable) = (Vec::new(), class.to_vec());
    loop {
        for &action in &unavoidable {
            candidates.require((0..leader.rows()).map(|row| leader.exact_at(row, action) - value).collect());
        }
        secured.append(&mut unavoidable);
        unavoidable = (0..advantages.len()).filter(|action| !secured.contains(action)).collect();
        let mut interior = vec![Rational::ZERO; leader.rows()];
        loop {
            let total = |row: usize| {
                unavoidable.iter().fold(Rational::ZERO, |sum, &action| sum + &advantages[action][row])
            };
            candidates.set_costs((0..leader.rows()).map(total).collect());
            let Some(found) = solver.maximise(&candidates)? else { return Ok(None) };
            found
                .mix
                .weights
                .iter()
                .enumerate()
                .for_each(|(n, weight)| interior[weight.at] += found.mix.exact_amount(n));
            let before = unavoidable.len();
            unavoidable.retain(|action| found.tight.contains(action));
            if unavoidable.is_empty() {
                return Ok(Some(Mix::of_exact(&interior)));
            }
            if unavoidable.len() == before {
                break;
            }
        }
    }
}
