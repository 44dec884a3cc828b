//! Which strategies to ask about.
//!
//! The borders learnt so far enclose each known response's region from outside.
//! The search solves the LP on that enclosure and asks at its optimum: either
//! the answer confirms it, or a new border lies between. A response not yet
//! seen could still hide, so the search also asks at the corners of the part
//! where that response would beat the best found. Regions are convex, so none
//! is then left.

use std::collections::{BTreeMap, HashSet};

use super::border::Crossing;
use super::corners::corners;
use super::{LeaderVector, Oracle, between, dot};
use crate::base::stream::{Stream, StreamKey};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::Objective;
use crate::theory::lp::{Backend, Explicit, Solver};
use crate::theory::number::{Rational, binary_value};

/// The most times that one probe tries to measure a border. Each try comes from
/// another direction.
const BORDER_ATTEMPTS: usize = 4;
/// The first centres lie this share of the way from a pure strategy to a random
/// one, so that they are inside the simplex.
const FIRST_CENTRE_INSET: f64 = 0.1;
/// A probe's target is remembered on a grid this many times finer than the
/// precision, so that a target which differs only by rounding is seldom probed
/// again.
const KEY_STEPS_PER_PRECISION: f64 = 16.0;
/// The factor by which a probe moves further towards the centre after each
/// unexpected answer. Faster growth saves queries but gives up more value.
const INSET_GROWTH: f64 = 4.0;
/// The shares of the way from a centre to a random point at which a bisection's
/// line may start. The first that stays in the region is taken.
const JITTER_SHARES: [f64; 4] = [0.3, 0.03, 0.003, 0.0003];
/// A normal is measured this many times more finely than the precision, so that
/// its error seldom puts a probe on the wrong side of the border.
const NORMAL_ACCURACY_DIVISOR: f64 = 16.0;

/// What has been learnt about one response's region.
struct KnownRegion {
    /// A strategy strictly inside the region.
    centre: LeaderVector,
    /// The normal of the border with each known neighbour, which is positive on
    /// this region's side.
    borders: BTreeMap<usize, LeaderVector>,
}

struct DiscoverySearch<'a, 'o> {
    /// The leader's objective, a column for each response.
    values: Vec<LeaderVector>,
    oracle: &'a mut Oracle<'o>,
    precision: f64,
    watch: &'a Watch,
    /// The region of each response that has been located.
    known: BTreeMap<usize, KnownRegion>,
    /// The response and the rounded target of each probe that taught nothing.
    confirmed: HashSet<(usize, Vec<u64>)>,
    /// The best strategy that has been queried, which is worth `best_value`.
    best: LeaderVector,
    best_value: f64,
    /// Random draws that keep lines clear of the edges where three regions
    /// meet. The stream's seed is fixed.
    jitter: Stream,
}

/// Queries `oracle` until nothing is left to learn, and returns the best
/// strategy that was queried.
pub fn best_strategy(
    leader: &Objective,
    oracle: &mut Oracle,
    precision: f64,
    watch: &Watch,
) -> Result<LeaderVector, SolveError> {
    let mut search = DiscoverySearch {
        values: (0..leader.columns())
            .map(|response| leader.column(response).collect())
            .collect(),
        oracle,
        precision,
        watch,
        known: BTreeMap::new(),
        confirmed: HashSet::new(),
        best: Vec::new(),
        best_value: f64::NEG_INFINITY,
        jitter: Stream::new(StreamKey::of_seed(0, 0)),
    };
    for action in 0..leader.rows() {
        search.ask(&pure(leader.rows(), action))?;
    }
    for action in 0..leader.rows() {
        if search
            .values
            .iter()
            .any(|column| column[action] > search.best_value)
        {
            let centre = between(
                &pure(leader.rows(), action),
                &search.random_point(),
                FIRST_CENTRE_INSET,
            );
            let response = search.ask(&centre)?;
            search.record_region(response, centre);
        }
    }
    while search.optimise_known()? || search.seek_unknown()? {}
    Ok(search.best)
}

fn pure(actions: usize, action: usize) -> LeaderVector {
    (0..actions)
        .map(|other| f64::from(other == action))
        .collect()
}

fn exact(point: &[f64]) -> Vec<Rational> {
    point.iter().map(|&entry| binary_value(entry)).collect()
}

impl DiscoverySearch<'_, '_> {
    /// Returns the response to `strategy`, and records the strategy if it is
    /// the best so far.
    fn ask(&mut self, strategy: &[f64]) -> Result<usize, SolveError> {
        let response = self.oracle.ask(strategy)?;
        let value = dot(strategy, &self.values[response]);
        if value > self.best_value {
            (self.best, self.best_value) = (strategy.to_vec(), value);
        }
        Ok(response)
    }

    /// Draws a strategy that is well inside the simplex.
    fn random_point(&mut self) -> LeaderVector {
        let draws: LeaderVector = self.values[0]
            .iter()
            .map(|_| 0.5 + self.jitter.uniform())
            .collect();
        let total: f64 = draws.iter().sum();
        draws.iter().map(|draw| draw / total).collect()
    }

    /// Records `centre` as a point in the response's region, unless the region
    /// is already known.
    fn record_region(&mut self, response: usize, centre: LeaderVector) {
        self.known.entry(response).or_insert(KnownRegion {
            centre,
            borders: BTreeMap::new(),
        });
    }

    /// Returns whether any cell in the response's column beats the best so far.
    fn could_win(&self, response: usize) -> bool {
        self.values[response]
            .iter()
            .any(|&value| value > self.best_value)
    }

    /// Probes the optimum of each known region that may beat the best so far.
    /// Returns true as soon as a new border is learnt.
    fn optimise_known(&mut self) -> Result<bool, SolveError> {
        let solver = &Solver::new(Backend::Dense, self.watch);
        let mut optima = Vec::new();
        for (&response, known) in self
            .known
            .iter()
            .filter(|(response, _)| self.could_win(**response))
        {
            let mut program = Explicit::new(exact(&self.values[response]));
            known
                .borders
                .values()
                .for_each(|border| program.require(exact(border)));
            optima.extend(
                solver
                    .maximise(&program)?
                    .map(|optimum| (response, optimum)),
            );
        }
        optima.sort_by(|a, b| b.1.value.float.total_cmp(&a.1.value.float));
        for (response, optimum) in optima {
            if optimum.value.float > self.best_value
                && self.probe(response, &optimum.mix.to_dense(self.best.len()))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Looks for responses that are not yet known, by probing the corners of
    /// the part of each known region where one would beat the best so far.
    /// Returns true as soon as a new border is learnt.
    fn seek_unknown(&mut self) -> Result<bool, SolveError> {
        for hidden in 0..self.values.len() {
            if self.known.contains_key(&hidden) || !self.could_win(hidden) {
                continue;
            }
            let winning: LeaderVector = self.values[hidden]
                .iter()
                .map(|value| value - self.best_value)
                .collect();
            for response in self.known.keys().copied().collect::<Vec<_>>() {
                let cuts = [&winning]
                    .into_iter()
                    .chain(self.known[&response].borders.values());
                for corner in corners(winning.len(), cuts, self.watch)? {
                    if self.probe(response, &corner)? {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    /// Queries a point just inside `target`, which is thought to be in the
    /// region of `response`. Returns whether a new border was learnt.
    fn probe(&mut self, response: usize, target: &[f64]) -> Result<bool, SolveError> {
        let key = (
            response,
            target
                .iter()
                .map(|entry| (entry / self.precision * KEY_STEPS_PER_PRECISION) as u64)
                .collect(),
        );
        if self.confirmed.contains(&key) {
            return Ok(false);
        }
        let (mut inset, mut attempts) = (self.precision, 0);
        while inset < 1.0 && attempts < BORDER_ATTEMPTS {
            let centre = self.known[&response].centre.clone();
            let point = between(target, &centre, inset);
            let answer = self.ask(&point)?;
            if answer == response {
                break;
            }
            if inset == self.precision || !self.known[&response].borders.contains_key(&answer) {
                attempts += 1;
                if self.learn_border(response, centre, point, answer)? {
                    return Ok(true);
                }
            }
            // No new border explains the answer, so it is put down to the error
            // in a known one, and the probe moves further inside.
            inset *= INSET_GROWTH;
        }
        self.confirmed.insert(key);
        Ok(false)
    }

    /// Measures the first border between `centre`, in the region of `response`,
    /// and `outside`, to which the follower gave `answer`. Returns false if
    /// that border is already known or cannot be measured.
    fn learn_border(
        &mut self,
        response: usize,
        centre: LeaderVector,
        outside: LeaderVector,
        answer: usize,
    ) -> Result<bool, SolveError> {
        let mut from = centre.clone();
        for share in JITTER_SHARES {
            let moved = between(&centre, &self.random_point(), share);
            if self.ask(&moved)? == response {
                from = moved;
                break;
            }
        }
        let mut crossing = Crossing::find(self.oracle, from, response, outside, answer)?;
        let is_known =
            |search: &Self, neighbour| search.known[&response].borders.contains_key(&neighbour);
        if is_known(self, crossing.neighbour) {
            return Ok(false);
        }
        let normal = crossing.normal(self.oracle, self.precision / NORMAL_ACCURACY_DIVISOR)?;
        let neighbour = crossing.neighbour;
        let Some(normal) = normal.filter(|_| !is_known(self, neighbour)) else {
            return Ok(false);
        };
        self.record_region(neighbour, crossing.beyond());
        let opposite = normal.iter().map(|entry| -entry).collect();
        for (owner, other, border) in [
            (response, neighbour, normal),
            (neighbour, response, opposite),
        ] {
            self.known
                .entry(owner)
                .and_modify(|known| drop(known.borders.insert(other, border)));
        }
        Ok(true)
    }
}
