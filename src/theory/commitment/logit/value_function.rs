//! The leader's value against logit followers, as a function of its strategy x.
//!
//! A is the leader's matrix, and B the follower's. Against one type the value
//! is Σⱼ Eⱼ·aⱼ / Σⱼ Eⱼ, where aⱼ = x·A[:,j] and Eⱼ = exp(λ·x·B[:,j]). Each
//! type's A is weighted by its probability, so the types' values add up.

use super::choice::{self, softmax};
use crate::theory::commitment::Bimatrix;
use crate::theory::commitment::class::classes;
use crate::theory::game::Objective;
use crate::theory::lp::{Mix, Weight};
use crate::theory::number::{Rational, binary_value, nearest_float};
use crate::theory::numeric::{argmax, dot_product_error};

/// The ordinary payoffs are taken to span at least this share of the whole
/// range. Otherwise a penalty could overflow when it is scaled by their span.
const LEAST_ORDINARY_SHARE: f64 = 1e-140;

pub struct ValueFunction<'a> {
    /// The number of the leader's actions.
    pub rows: usize,
    /// The types that can affect the leader's value.
    pub kinds: Vec<LogitType<'a>>,
    /// What a value of 1 is in the leader's own units. The ordinary payoffs
    /// span about that much.
    pub unit: f64,
    /// λ, in the followers' own units.
    rationality: f64,
}

/// One type of follower.
pub struct LogitType<'a> {
    pub matrices: Bimatrix<'a>,
    /// The factor that turns the leader's objective into the value function's
    /// units. It includes the type's probability.
    weight: f64,
    /// λ, in the units of [`Response::theirs`].
    pub rationality: f64,
    pub responses: Vec<Response>,
}

/// A class of the follower's actions that have equal columns in B. They are
/// always equally likely, and so act as one.
pub struct Response {
    /// The number of actions in the class.
    pub count: f64,
    /// The leader's value in each row: the mean of the actions' weighted
    /// columns in A, rounded up.
    pub ours: Vec<f64>,
    /// The follower's value in each row: the actions' column in B, perhaps less
    /// an amount that is the same for all actions in that row.
    pub theirs: Vec<f64>,
    /// How far each entry of `theirs` can be from the exact one.
    pub their_errors: Vec<f64>,
    /// The first action in the class.
    pub action: usize,
}

impl<'a> ValueFunction<'a> {
    /// Builds the value function from each type's matrices and probability.
    /// `rationality` is λ, in the followers' own units.
    pub fn new(types: &[(Bimatrix<'a>, Rational)], rationality: f64) -> Self {
        let units: Vec<Rational> = (types.iter())
            .map(|(matrices, probability)| probability * matrices.leader.exact_unit())
            .collect();
        let spans = (types.iter().zip(&units))
            .map(|((matrices, _), unit)| unit * binary_value(ordinary_span(matrices.leader)));
        let unit = spans.fold(Rational::ZERO, |sum, span| sum + span);
        // A type that is absent, or is all the same to the leader, decides
        // nothing.
        let kinds = (types.iter().zip(&units))
            .filter(|((matrices, _), own)| !own.is_zero() && !matrices.leader.is_constant())
            .map(|((matrices, _), own)| {
                LogitType::new(*matrices, nearest_float(&(own / &unit)), rationality)
            });
        Self {
            rows: types
                .first()
                .map_or(0, |(matrices, _)| matrices.leader.rows()),
            kinds: kinds.collect(),
            unit: nearest_float(&unit),
            rationality,
        }
    }

    /// Returns the number of responses of all the types together.
    pub fn responses(&self) -> usize {
        self.kinds.iter().map(|kind| kind.responses.len()).sum()
    }

    /// Returns roughly the most by which a log-weight or a value can change,
    /// for a unit of probability.
    pub fn steepness(&self) -> f64 {
        let each = self
            .kinds
            .iter()
            .map(|kind| kind.rationality.max(kind.weight));
        each.fold(1.0, f64::max)
    }

    /// Whether no follower reacts to the strategy, so that a pure one is best.
    pub fn is_linear(&self) -> bool {
        let is_unresponsive =
            |kind: &LogitType| kind.rationality == 0.0 || kind.responses.len() == 1;
        self.rows == 1 || self.kinds.iter().all(is_unresponsive)
    }

    /// Returns the strategy's value as it will be reported, which is accurate
    /// however large λ is.
    pub fn true_value(&self, strategy: &Mix) -> f64 {
        let against = |kind: &LogitType| {
            let Bimatrix { leader, follower } = kind.matrices;
            let probabilities = choice::probabilities(follower, strategy, self.rationality);
            let in_row = |row| {
                leader
                    .row(row)
                    .iter()
                    .zip(&probabilities)
                    .map(|(a, p)| a * p)
            };
            let terms = strategy
                .weights
                .iter()
                .map(|x| x.amount * in_row(x.at).sum::<f64>());
            kind.weight * terms.sum::<f64>()
        };
        self.kinds.iter().map(against).sum()
    }

    pub fn pure_values(&self) -> impl Iterator<Item = f64> {
        (0..self.rows).map(|row| self.true_value(&Mix::pure(row)))
    }

    pub fn best_pure(&self) -> Mix {
        Mix::pure(argmax(self.pure_values()).0)
    }
}

impl Response {
    /// Returns how much better the follower finds this response than `other`,
    /// against `x`. A penalty that both share cancels exactly.
    #[inline]
    pub fn lead_over(&self, other: &Self, x: &[Weight]) -> f64 {
        x.iter()
            .map(|x| x.amount * (self.theirs[x.at] - other.theirs[x.at]))
            .sum()
    }
}

/// What a type does about a strategy, in plain floats.
pub struct LogitReaction {
    pub probabilities: Vec<f64>,
    /// The leader's value of each response.
    pub values: Vec<f64>,
    /// The leader's expected value.
    pub mean: f64,
}

impl<'a> LogitType<'a> {
    fn new(matrices: Bimatrix<'a>, weight: f64, rationality: f64) -> Self {
        let Bimatrix { leader, follower } = matrices;
        // Beside a huge payoff, floats would lose the differences within a row.
        let bests = (!follower.is_well_scaled()).then(|| {
            Vec::from_iter(
                (0..follower.rows()).map(|row| argmax(follower.row(row).iter().copied()).0),
            )
        });
        let theirs = |row: usize, action: usize| match &bests {
            None => (
                follower.at(row, action),
                follower.data_error_at(follower.at(row, action)),
            ),
            Some(bests) => {
                let lead = nearest_float(&follower.exact_advantage(row, action, bests[row]));
                (lead, f64::EPSILON * lead.abs())
            }
        };
        let response = |class: Vec<usize>| {
            let (theirs, their_errors) = (0..follower.rows())
                .map(|row| theirs(row, class[0]))
                .unzip();
            let count = class.len() as f64;
            let rounded_up = |value: f64| {
                value
                    + leader.data_error_at(value)
                    + 2.0 * dot_product_error(class.len()) * value.abs()
            };
            let mean = |row| {
                let values = class
                    .iter()
                    .map(|&action| rounded_up(leader.at(row, action)));
                weight * values.sum::<f64>() / count
            };
            Response {
                count,
                ours: (0..leader.rows()).map(mean).collect(),
                theirs,
                their_errors,
                action: class[0],
            }
        };
        Self {
            matrices,
            weight,
            rationality: choice::scaled_rationality(rationality, follower),
            responses: classes(follower).into_iter().map(response).collect(),
        }
    }

    /// Returns the index of the type's best response to `x`, as far as floats
    /// can tell.
    pub fn favourite(&self, x: &[Weight]) -> usize {
        argmax(self.responses.iter().map(|each| mixed(&each.theirs, x))).0
    }

    /// Returns the type's reaction to `x`, with its rationality capped at
    /// `cap`.
    pub fn reaction(&self, x: &[Weight], cap: f64) -> LogitReaction {
        let best = &self.responses[self.favourite(x)];
        let log_weight = |each: &Response| {
            let copies = if each.count > 1.0 {
                libm::log(each.count)
            } else {
                0.0
            };
            self.rationality.min(cap) * each.lead_over(best, x) + copies
        };
        let probabilities = softmax(self.responses.iter().map(log_weight).collect());
        let values: Vec<f64> = self
            .responses
            .iter()
            .map(|each| mixed(&each.ours, x))
            .collect();
        LogitReaction {
            mean: probabilities.iter().zip(&values).map(|(p, a)| p * a).sum(),
            probabilities,
            values,
        }
    }
}

/// Returns the expectation under `x` of a column, which has a value for each
/// row.
#[inline]
pub fn mixed(column: &[f64], x: &[Weight]) -> f64 {
    x.iter().map(|x| x.amount * column[x.at]).sum()
}

/// Returns the range of the leader's normalised objective, without penalties.
/// Near ties make the objective take real payoffs for penalties, so the upper
/// half of the values counts in any case.
fn ordinary_span(leader: &Objective) -> f64 {
    let mut values = leader.values().to_vec();
    values.sort_unstable_by(|a, b| b.total_cmp(a));
    values.dedup();
    let ordinary =
        (leader.ordinary_range() / leader.unit()).max(values[0] - values[values.len() / 2]);
    ordinary.max(LEAST_ORDINARY_SHARE * (values[0] - values[values.len() - 1]))
}
