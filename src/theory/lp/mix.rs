//! Sparse probability vectors: mixed strategies, and distributions over cells.

use multiversion::multiversion;
use smallvec::SmallVec;

use crate::theory::number::{Number, Rational, nearest_float};

/// One entry of a sparse vector: the `amount` at position `at`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Weight<T = f64> {
    pub at: usize,
    pub amount: T,
}

/// A probability vector, as its positive entries in order of position.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Mix {
    pub weights: SmallVec<Weight, 4>,
    /// The exact amounts of `weights`, in the same order, if they are known.
    pub exact: Option<Box<[Rational]>>,
}

impl Mix {
    pub fn pure(at: usize) -> Self {
        let mut weights = SmallVec::new();
        weights.push(Weight { at, amount: 1.0 });
        Self {
            weights,
            exact: None,
        }
    }

    /// Returns the mix in proportion to a dense, non-negative vector.
    pub fn of_exact(entries: &[Rational]) -> Self {
        let total = entries
            .iter()
            .fold(Rational::ZERO, |sum, entry| sum + entry);
        let positive = entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| !entry.is_zero());
        let (weights, exact): (_, Vec<_>) = positive
            .map(|(at, entry)| {
                let share = entry / &total;
                (
                    Weight {
                        at,
                        amount: nearest_float(&share),
                    },
                    share,
                )
            })
            .unzip();
        Self {
            weights,
            exact: Some(exact.into()),
        }
    }

    /// Returns the mix in proportion to the positive entries of a dense vector.
    pub fn of_floats(entries: &[f64]) -> Self {
        let total: f64 = entries.iter().filter(|&&entry| entry > 0.0).sum();
        let positive = entries
            .iter()
            .enumerate()
            .filter(|&(_, &entry)| entry > 0.0);
        Self {
            weights: positive
                .map(|(at, entry)| Weight {
                    at,
                    amount: entry / total,
                })
                .collect(),
            exact: None,
        }
    }

    /// Returns the same weights at other positions. `place` must keep their
    /// order.
    pub fn moved(&self, place: impl Fn(usize) -> usize) -> Self {
        let mut weights = self.weights.clone();
        weights
            .iter_mut()
            .for_each(|weight: &mut Weight| weight.at = place(weight.at));
        Self {
            weights,
            exact: self.exact.clone(),
        }
    }

    /// Returns the joint distribution of two independent mixes. The pair (i, j)
    /// has the position `i × other_length + j`.
    pub fn product(&self, other: &Self, other_length: usize) -> Self {
        let pairs = self.weights.iter().flat_map(|first| {
            other.weights.iter().map(|second| Weight {
                at: first.at * other_length + second.at,
                amount: first.amount * second.amount,
            })
        });
        let exact = (self.exact.as_ref().zip(other.exact.as_ref())).map(|(ours, theirs)| {
            let pairs = ours.iter().flat_map(|a| theirs.iter().map(move |b| a * b));
            pairs.collect()
        });
        Self {
            weights: pairs.collect(),
            exact,
        }
    }

    /// Returns the distribution of `place(position)`, given that it is not
    /// `None`. `place` must keep the positions' order.
    pub fn conditioned(&self, place: impl Fn(usize) -> Option<usize>) -> Self {
        let kept = || {
            self.weights
                .iter()
                .enumerate()
                .filter_map(|(n, weight)| Some((n, place(weight.at)?)))
        };
        let total: f64 = kept().map(|(n, _)| self.weights[n].amount).sum();
        let mut weights: SmallVec<Weight, 4> = kept()
            .map(|(n, at)| Weight {
                at,
                amount: self.weights[n].amount / total,
            })
            .collect();
        let exact = self.exact.as_ref().map(|exact| {
            let total = kept().fold(Rational::ZERO, |sum, (n, _)| sum + &exact[n]);
            let shares: Box<[Rational]> = kept().map(|(n, _)| &exact[n] / &total).collect();
            for (weight, share) in weights.iter_mut().zip(&shares) {
                weight.amount = nearest_float(share);
            }
            shares
        });
        Self { weights, exact }
    }

    /// Returns the expectation of `value` in plain floats. A constant comes out
    /// unchanged. This suits only values of order one, so use
    /// [`super::Lottery`] for payoffs.
    #[inline]
    pub fn expectation(&self, value: impl Fn(usize) -> f64) -> f64 {
        let Some((first, rest)) = self.weights.split_first() else {
            return 0.0;
        };
        let base = value(first.at);
        base + rest
            .iter()
            .map(|weight| weight.amount * (value(weight.at) - base))
            .sum::<f64>()
    }

    /// Returns the exact expectation of `value`. Float weights do not sum to
    /// exactly one, so they are rescaled.
    pub fn exact_expectation(&self, value: impl Fn(usize) -> Rational) -> Rational {
        let (mut sum, mut total) = (Rational::ZERO, Rational::ZERO);
        for (n, weight) in self.weights.iter().enumerate() {
            let amount = self.exact_amount(n);
            sum += &amount * value(weight.at);
            if self.exact.is_none() {
                total += amount;
            }
        }
        if total.is_zero() { sum } else { sum / total }
    }

    /// Returns the `n`th positive entry as a fraction. A float is taken for its
    /// shortest decimal.
    pub fn exact_amount(&self, n: usize) -> Rational {
        match &self.exact {
            Some(exact) => exact[n].clone(),
            None => Number::Float(self.weights[n].amount).to_rational(),
        }
    }

    pub fn to_dense(&self, length: usize) -> Vec<f64> {
        let mut entries = vec![0.0; length];
        for weight in &self.weights {
            entries[weight.at] = weight.amount;
        }
        entries
    }
}

/// Writes the sum of a matrix's rows, weighted by `x`. With a `minuend`, it
/// writes how far that column's sum exceeds each column's, which is one
/// response's advantage over each other action.
///
/// Four rows share each pass over `out`, which makes long mixes quick.
#[multiversion(targets("x86_64+avx+avx2"))]
pub fn mix_rows(matrix: &[f64], minuend: Option<usize>, x: &[Weight], out: &mut [f64]) {
    let width = out.len();
    let row = |weight: &Weight| &matrix[weight.at * width..][..width];
    let own = |row: &[f64]| minuend.map_or(0.0, |column| row[column]);
    // `sign` undoes the negation of each entry when there is no minuend, for
    // which the loops below subtract the entry from 0.
    let sign = if minuend.is_some() { 1.0 } else { -1.0 };
    out.fill(0.0);
    let (fours, rest) = x.as_chunks::<4>();
    for four in fours {
        let rows = four.each_ref().map(row);
        let (owns, amounts) = (rows.map(own), four.map(|weight| sign * weight.amount));
        for (at, sum) in out.iter_mut().enumerate() {
            let term = |n: usize| amounts[n] * (owns[n] - rows[n][at]);
            *sum = *sum + term(0) + term(1) + term(2) + term(3);
        }
    }
    for weight in rest {
        let (own, amount) = (own(row(weight)), sign * weight.amount);
        for (sum, entry) in out.iter_mut().zip(row(weight)) {
            *sum += amount * (own - entry);
        }
    }
}
