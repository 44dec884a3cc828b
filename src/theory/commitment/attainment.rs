//! Whether some strategy reaches the pessimistic value, with every best
//! response to it counted.
//!
//! The value is a class's optimum over the closure of its region. On the
//! region's border other actions tie with the class, and the follower picks one
//! of them if it is worse for the leader. The value is then only a supremum,
//! unless another optimal strategy avoids every such tie.

use super::class::{ClassOptimum, TIE_MARGIN, class_optimum};
use super::{Bimatrix, Commitment, Ties, best_response};
use crate::base::watch::Watch;
use crate::theory::lp::{Backend, Explicit, LpError, Mix, ObjectiveValue, Optimum, Solver};
use crate::theory::number::Rational;

/// Whether one optimum reaches its value. The variants are ordered so that the
/// verdict on several ties is the greatest of their verdicts.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Attainment {
    /// No response that ties with the class is worse for the leader.
    Attained,
    /// A response ties, and floats cannot tell whether it is worse for the
    /// leader.
    Inconclusive,
    /// A response outside the class ties, and is worse for the leader.
    NotAttained,
}

/// Returns a commitment that attains the best candidate's value if there is
/// one, and otherwise that candidate, marked as not attained. `candidates` must
/// hold every class that may tie with the best.
pub(super) fn decide(
    matrices: Bimatrix,
    candidates: &[ClassOptimum],
    watch: &Watch,
) -> Result<Commitment, LpError> {
    let best = candidates.iter().reduce(|best, other| {
        if other.optimum.value.exceeds(&best.optimum.value) {
            other
        } else {
            best
        }
    });
    let best = best.ok_or(LpError::Inconsistent)?;
    if attainment(matrices, best) == Attainment::Attained {
        return Ok(commitment(matrices, best, true));
    }
    if !candidates.iter().all(|candidate| {
        candidate.optimum.is_unique && attainment(matrices, candidate) == Attainment::NotAttained
    }) {
        let solver = &Solver::new(Backend::Exact, watch);
        let exact_optimum = |candidate: &ClassOptimum| {
            class_optimum(
                matrices,
                candidate.class,
                &ObjectiveValue::NEG_INFINITY,
                solver,
            )?
            .ok_or(LpError::Inconsistent)
        };
        // Solving the best class exactly is enough to settle a zero-sum game,
        // in which every class in the support is a candidate.
        let again = ClassOptimum {
            class: best.class,
            optimum: exact_optimum(best)?,
        };
        if attainment(matrices, &again) == Attainment::Attained {
            return Ok(commitment(matrices, &again, true));
        }
        let mut exact = Vec::new();
        for candidate in candidates {
            exact.push(ClassOptimum {
                class: candidate.class,
                optimum: exact_optimum(candidate)?,
            });
        }
        let top = exact
            .iter()
            .filter_map(|each| each.optimum.value.exact.as_deref())
            .max();
        for candidate in &exact {
            let Optimum {
                value, is_unique, ..
            } = &candidate.optimum;
            let is_ruled_out =
                || *is_unique && attainment(matrices, candidate) == Attainment::NotAttained;
            if let Some(value) = value.exact.as_deref().filter(|&value| Some(value) == top)
                && !is_ruled_out()
                && let Some(strategy) = witness(matrices, candidate.class, value, solver)?
            {
                return Ok(best_response::respond(
                    matrices,
                    strategy,
                    Ties::Pessimistic,
                ));
            }
        }
    }
    Ok(commitment(matrices, best, false))
}

/// Returns the candidate's strategy, with the member of its class that is worst
/// for the leader as the response.
fn commitment(matrices: Bimatrix, candidate: &ClassOptimum, attained: bool) -> Commitment {
    let (Optimum { mix, tight, .. }, leader) = (&candidate.optimum, matrices.leader);
    let members = candidate.class.iter().copied();
    let response = if mix.exact.is_some() {
        members.min_by_key(|&member| mix.exact_expectation(|row| leader.exact_at(row, member)))
    } else {
        let value = |member| mix.expectation(|row| leader.at(row, member));
        members.min_by(|&a, &b| value(a).total_cmp(&value(b)))
    };
    Commitment {
        attained,
        ..Commitment::new(mix.clone(), response.unwrap_or(0), tight.clone())
    }
}

/// Judges a candidate's optimum by the responses that tie there.
fn attainment(matrices: Bimatrix, ClassOptimum { class, optimum }: &ClassOptimum) -> Attainment {
    if let Some(own) = &optimum.value.exact
        && optimum.mix.exact.is_some()
    {
        let value = |&column: &usize| {
            optimum
                .mix
                .exact_expectation(|row| matrices.leader.exact_at(row, column))
        };
        return if optimum.tight.iter().map(value).all(|value| value >= **own) {
            Attainment::Attained
        } else {
            Attainment::NotAttained
        };
    }
    let value = |column| {
        optimum
            .mix
            .expectation(|row| matrices.leader.at(row, column))
    };
    let own = class
        .iter()
        .map(|&member| value(member))
        .fold(f64::INFINITY, f64::min);
    let margin = if optimum.mix.weights.len() == 1 {
        0.0
    } else {
        TIE_MARGIN
    };
    let attainments = optimum
        .tight
        .iter()
        .filter(|other| !class.contains(other))
        .map(|&other| match value(other) - own {
            gain if gain >= margin => Attainment::Attained,
            gain if gain < -margin => Attainment::NotAttained,
            _ => Attainment::Inconclusive,
        });
    attainments.max().unwrap_or(Attainment::Attained)
}

/// Returns a strategy in the class's region to which every best response is
/// worth at least `value`, if there is one.
///
/// An action that ties with the class all over the set of candidate strategies
/// must itself be worth `value`. Requiring that shrinks the set, which may make
/// more actions tie all over it. The remaining actions can all be avoided at
/// once, in the set's relative interior.
fn witness(
    matrices: Bimatrix,
    class: &[usize],
    value: &Rational,
    solver: &Solver,
) -> Result<Option<Mix>, LpError> {
    let Bimatrix { leader, follower } = matrices;
    let advantages: Vec<Vec<Rational>> = (0..follower.columns())
        .map(|other| follower.exact_column_difference(class[0], other))
        .collect();
    let mut candidates = Explicit::default();
    advantages
        .iter()
        .for_each(|row| candidates.require(row.clone()));
    let (mut secured, mut unavoidable) = (Vec::new(), class.to_vec());
    loop {
        for &action in &unavoidable {
            candidates.require(
                (0..leader.rows())
                    .map(|row| leader.exact_at(row, action) - value)
                    .collect(),
            );
        }
        secured.append(&mut unavoidable);
        unavoidable = (0..advantages.len())
            .filter(|action| !secured.contains(action))
            .collect();
        let mut interior = vec![Rational::ZERO; leader.rows()];
        loop {
            let total = |row: usize| {
                unavoidable.iter().fold(Rational::ZERO, |sum, &action| {
                    sum + &advantages[action][row]
                })
            };
            candidates.set_costs((0..leader.rows()).map(total).collect());
            let Some(found) = solver.maximise(&candidates)? else {
                return Ok(None);
            };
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
