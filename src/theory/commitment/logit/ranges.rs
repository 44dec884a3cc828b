//! For one type, the ranges that its responses' two quantities take in a cell.
//!
//! A response's *value* is the leader's, x·A[:,j]. Its *lead* is how much
//! better the follower finds it than a reference response. So its weight, with
//! the reference's as 1, is exp(λ × lead).

use std::rc::Rc;

use super::value_function::{LogitType, Response};
use crate::theory::game::extremes;

/// The relative error allowed for in a weight, which covers the rounding of an
/// exponential and of its argument.
pub const EXP_ERROR: f64 = 1e-12;

#[derive(Debug, Clone, Copy)]
pub struct CellInterval {
    pub low: f64,
    pub high: f64,
}

impl CellInterval {
    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn end(self, side: IntervalSide) -> f64 {
        match side {
            IntervalSide::Low => self.low,
            IntervalSide::High => self.high,
        }
    }

    pub fn set_end(&mut self, side: IntervalSide, at: f64) {
        match side {
            IntervalSide::Low => self.low = at,
            IntervalSide::High => self.high = at,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum IntervalSide {
    Low,
    High,
}

impl IntervalSide {
    pub fn sign(self) -> f64 {
        match self {
            Self::Low => -1.0,
            Self::High => 1.0,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Lead,
    Value,
}

/// One response's lead in each row, rounded down and up.
pub struct Lead {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

/// The intervals in which one type's leads and values lie, throughout a cell.
#[derive(Clone)]
pub struct Ranges {
    pub leads: Rc<[Lead]>,
    /// The two intervals of each response, indexed by [`Quantity`].
    pub intervals: Vec<[CellInterval; 2]>,
    /// For each response, and indexed by [`IntervalSide`], whether that end of
    /// its lead is a face of the cell. The other ends only follow from faces
    /// and cuts.
    pub is_face: Vec<[bool; 2]>,
}

impl Ranges {
    /// Returns the ranges over the whole simplex, with leads measured from the
    /// response `reference`.
    pub fn new(kind: &LogitType, reference: usize) -> Self {
        let (base, follower) = (&kind.responses[reference], kind.matrices.follower);
        let rounded = |own: &Response, sign: f64| {
            let lead = |row| {
                if follower.at(row, own.action) == follower.at(row, base.action) {
                    return 0.0;
                }
                let lead = own.theirs[row] - base.theirs[row];
                let error = own.their_errors[row] + base.their_errors[row];
                lead + sign * (error + 2.0 * f64::EPSILON * lead.abs())
            };
            (0..follower.rows()).map(lead).collect()
        };
        let lead = |each| Lead {
            lower: rounded(each, -1.0),
            upper: rounded(each, 1.0),
        };
        let leads: Rc<[Lead]> = kind.responses.iter().map(lead).collect();
        let between = |lower, upper| CellInterval {
            low: extremes(lower).0,
            high: extremes(upper).1,
        };
        let intervals = (leads.iter().zip(&kind.responses)).map(|(lead, each)| {
            [
                between(&lead.lower, &lead.upper),
                between(&each.ours, &each.ours),
            ]
        });
        Self {
            intervals: intervals.collect(),
            is_face: vec![[false; 2]; leads.len()],
            leads,
        }
    }

    /// Returns the ranges over the strategies to which `best` is a best
    /// response, with `best` as the reference.
    pub fn of_best(kind: &LogitType, best: usize) -> Self {
        let mut ranges = Self::new(kind, best);
        for response in 0..kind.responses.len() {
            ranges.restrict(response, IntervalSide::High, 0.0);
        }
        ranges
    }

    /// Gives the cell a face at which the response's lead is `at`, unless the
    /// lead's range already ends there or sooner.
    pub fn restrict(&mut self, response: usize, side: IntervalSide, at: f64) {
        let [leads, _] = &mut self.intervals[response];
        if side.sign() * (leads.end(side) - at) > 0.0 {
            leads.set_end(side, at);
            self.is_face[response][side as usize] = true;
        }
    }

    /// Returns the quantity in each row. A lead is rounded towards `side`, and
    /// a value is always rounded up.
    pub fn column<'a>(
        &'a self,
        kind: &'a LogitType,
        response: usize,
        quantity: Quantity,
        side: IntervalSide,
    ) -> &'a [f64] {
        match (quantity, side) {
            (Quantity::Value, _) => &kind.responses[response].ours,
            (Quantity::Lead, IntervalSide::Low) => &self.leads[response].lower,
            (Quantity::Lead, IntervalSide::High) => &self.leads[response].upper,
        }
    }

    /// Returns the range of each response's weight, times the number of actions
    /// that the response stands for.
    pub fn weights(&self, kind: &LogitType) -> Vec<CellInterval> {
        let pairs = kind.responses.iter().zip(&self.intervals);
        let weights = pairs.map(|(each, [lead, _])| {
            let at = |lead: f64, sign: f64| match lead {
                0.0 => each.count,
                _ => each.count * libm::exp(kind.rationality * lead) * (1.0 + sign * EXP_ERROR),
            };
            CellInterval {
                low: at(lead.low, -1.0),
                high: at(lead.high, 1.0),
            }
        });
        weights.collect()
    }

    /// Returns the highest or lowest mean of the values, under any weights in
    /// these ranges. It is found by Dinkelbach's method: each round gives the
    /// most weight to the values beyond the last mean, and the least to the
    /// others.
    pub fn extreme_mean(&self, weights: &[CellInterval], side: IntervalSide) -> f64 {
        let values = || {
            self.intervals
                .iter()
                .map(|[_, value]| side.sign() * value.end(side))
        };
        let mut mean = f64::NEG_INFINITY;
        loop {
            let (mut sum, mut size, mut total) = (0.0, 0.0, 0.0);
            for (value, weight) in values().zip(weights) {
                let weight = if value > mean {
                    weight.high
                } else {
                    weight.low
                };
                (sum, size, total) = (
                    sum + weight * value,
                    size + weight * value.abs(),
                    total + weight,
                );
            }
            if sum / total > mean {
                mean = sum / total;
            } else {
                return side.sign() * (mean + EXP_ERROR * size / total);
            }
        }
    }
}
