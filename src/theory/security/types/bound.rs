//! A Lagrangian bound on a node, much like the relaxation of MIP-p-S (Casorrán
//! and others, 2019).
//!
//! Each type picks its target and its level by itself. It pays a *fee* for the
//! coverage that this needs at each target, and earns a *rebate* for the
//! coverage that it can put up with there: any, except at the target that it
//! attacks. The defender buys one coverage, for the fees less the rebates. A
//! real plan loses nothing by these payments, so any prices give an upper
//! bound. The volume algorithm (Barahona and Anbil, 2000), a subgradient method
//! that averages its directions, looks for low ones.

use super::lines::Lines;
use super::node::CoverageNode;
use super::shopper::{Price, Shopper};
use crate::base::watch::{Stopped, Watch};
use crate::theory::numeric::{dot_product_error, larger};

/// A step aims to close this share of the gap at first. It grows bolder after
/// each success, and shyer after each failure.
const BOLDNESS: f64 = 0.2;
const BOLDER: f64 = 1.1;
const SHYER: f64 = 0.85;
/// For each end of a choice's range.
const BISECTIONS: usize = 4;

/// A choice, with the coverage that is best for it.
#[derive(Clone, Copy)]
struct Pick {
    choice: usize,
    chance: f64,
    value: f64,
}

pub struct LagrangianBound {
    pub value: f64,
    /// The mean of what the defender bought.
    pub chances: Vec<f64>,
    /// For each type and target, how often it was picked.
    pub picked: Vec<Vec<f64>>,
}

pub struct LagrangianRelaxation<'a> {
    lines: &'a Lines,
    shoppers: Vec<Shopper>,
    /// From the last evaluation.
    picks: Vec<Pick>,
    bought: Vec<f64>,
    net: Vec<(f64, usize)>,
}

impl<'a> LagrangianRelaxation<'a> {
    pub fn new(lines: &'a Lines) -> Self {
        Self {
            lines,
            shoppers: lines.prospects.iter().map(|_| Shopper::default()).collect(),
            picks: Vec::new(),
            bought: vec![0.0; lines.targets()],
            net: Vec::new(),
        }
    }

    fn visit(&mut self, node: &CoverageNode) {
        let pairs = self.shoppers.iter_mut().zip(&self.lines.prospects);
        for (kind, (shopper, prospects)) in pairs.enumerate() {
            node.kinks(
                prospects,
                node.least_offer(kind, prospects),
                &mut shopper.kinks,
            );
        }
    }

    /// Takes these fees, with no rebates, if they give the lower bound.
    pub fn consider(&mut self, node: &CoverageNode, prices: &mut Vec<Price>, fees: Vec<f64>) {
        let offered: Vec<Price> = fees
            .into_iter()
            .map(|fee| Price { fee, rebate: 0.0 })
            .collect();
        self.visit(node);
        if self.evaluate(node, &offered) < self.evaluate(node, prices) {
            *prices = offered;
        }
    }

    /// Prices are by type, and then by target.
    fn evaluate(&mut self, node: &CoverageNode, prices: &[Price]) -> f64 {
        let count = self.lines.targets();
        let (mut total, mut size) = (0.0, 0.0);
        self.picks.clear();
        self.net.clear();
        self.net.extend((0..count).map(|target| (0.0, target)));
        for (kind, prices) in prices.chunks(count).enumerate() {
            let (shopper, prospects) = (&mut self.shoppers[kind], &self.lines.prospects[kind]);
            shopper.set_prices(prices);
            let mut best = Pick {
                choice: 0,
                chance: 0.0,
                value: f64::NEG_INFINITY,
            };
            for (at, choice) in node.choices[kind].iter().enumerate() {
                let earnings = shopper.earnings(choice.target, node, prospects, prices);
                let chance = earnings.best_chance(choice);
                let value = earnings.at(chance);
                if value > best.value || value.is_nan() {
                    best = Pick {
                        choice: at,
                        chance,
                        value,
                    };
                }
            }
            self.picks.push(best);
            total += best.value;
            size += best.value.abs();
            for ((price, range), net) in prices.iter().zip(&node.ranges).zip(&mut self.net) {
                total += price.rebate * (range.most - range.least);
                size += price.fee + price.rebate;
                net.0 += price.fee - price.rebate;
            }
        }
        // The fees for the least coverage cancel, so only the rest is counted.
        self.net.retain(|net| net.0 > 0.0);
        self.net.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        (self.bought.iter_mut().zip(&node.ranges))
            .for_each(|(chance, range)| *chance = range.least);
        let mut spare = node.spare(self.lines);
        for &(net, target) in &self.net {
            let more = spare.min(node.ranges[target].most - node.ranges[target].least);
            self.bought[target] += more;
            (total, spare) = (total + net * more, spare - more);
        }
        total + 4.0 * dot_product_error(prices.len()) * size
    }

    /// Moves `direction` part of the way to the last evaluation's subgradient.
    fn steer(&self, node: &CoverageNode, direction: &mut [Price], part: f64) {
        for (kind, direction) in direction.chunks_mut(self.lines.targets()).enumerate() {
            let (pick, prospects) = (self.picks[kind], &self.lines.prospects[kind]);
            let attacked = node.choices[kind][pick.choice].target;
            let level = prospects[attacked].most.at(pick.chance);
            for (target, (way, range)) in direction.iter_mut().zip(&node.ranges).enumerate() {
                let (needed, borne) = match target == attacked {
                    true => (pick.chance, pick.chance),
                    false => (
                        larger(prospects[target].least.chance_of(level, 0.0), range.least)
                            .min(range.most),
                        range.most,
                    ),
                };
                way.fee += part * (needed - self.bought[target] - way.fee);
                way.rebate += part * (self.bought[target] - borne - way.rebate);
            }
        }
    }

    /// Improves `prices` for at most so many steps, or until the bound is down
    /// to `goal`.
    pub fn minimise(
        &mut self,
        node: &CoverageNode,
        prices: &mut [Price],
        goal: f64,
        steps: usize,
        watch: &Watch,
    ) -> Result<LagrangianBound, Stopped> {
        self.visit(node);
        let mut bound = LagrangianBound {
            value: f64::INFINITY,
            chances: vec![0.0; self.lines.targets()],
            picked: vec![vec![0.0; self.lines.targets()]; self.shoppers.len()],
        };
        let (mut trial, mut direction) = (prices.to_vec(), vec![Price::default(); prices.len()]);
        let mut boldness = BOLDNESS;
        for step in 0..steps {
            watch.check()?;
            let value = self.evaluate(node, &trial);
            if value < bound.value {
                bound.value = value;
                prices.copy_from_slice(&trial);
                boldness = (boldness * BOLDER).min(2.0);
            } else {
                boldness *= SHYER;
            }
            if bound.value <= goal {
                break;
            }
            let part = 1.0 / (step + 1) as f64;
            self.steer(node, &mut direction, part);
            self.remember(node, &mut bound, part);
            let square = |price: f64, way: f64| {
                if price > 0.0 || way > 0.0 {
                    way * way
                } else {
                    0.0
                }
            };
            let length: f64 = (prices.iter().zip(&direction))
                .map(|(price, way)| square(price.fee, way.fee) + square(price.rebate, way.rebate))
                .sum();
            let stride = boldness * (bound.value - goal).min(self.lines.spread) / length;
            if !stride.is_finite() {
                break;
            }
            for ((trial, price), way) in trial.iter_mut().zip(prices.iter()).zip(&direction) {
                trial.fee = larger(price.fee + stride * way.fee, 0.0);
                trial.rebate = larger(price.rebate + stride * way.rebate, 0.0);
            }
        }
        Ok(bound)
    }

    fn remember(&self, node: &CoverageNode, bound: &mut LagrangianBound, part: f64) {
        for (mean, chance) in bound.chances.iter_mut().zip(&self.bought) {
            *mean += part * (chance - *mean);
        }
        for ((picked, pick), choices) in bound.picked.iter_mut().zip(&self.picks).zip(&node.choices)
        {
            choices
                .iter()
                .for_each(|choice| picked[choice.target] *= 1.0 - part);
            picked[choices[pick.choice].target] += part;
        }
    }

    /// Drops the choices, and the ends of their ranges, that alone would take
    /// the bound down to `goal`. It must follow [`LagrangianRelaxation::minimise`] on the
    /// same node.
    pub fn trim(&mut self, node: &mut CoverageNode, prices: &[Price], goal: f64) {
        let gap = self.evaluate(node, prices) - goal;
        for (kind, prices) in prices.chunks(self.lines.targets()).enumerate() {
            let (shopper, prospects) = (&self.shoppers[kind], &self.lines.prospects[kind]);
            let worthless = self.picks[kind].value - gap;
            let mut choices = std::mem::take(&mut node.choices[kind]);
            choices.retain_mut(|choice| {
                let earnings = shopper.earnings(choice.target, node, prospects, prices);
                let best = earnings.best_chance(choice);
                let is_worthless = |chance| earnings.at(chance) < worthless;
                for end in [&mut choice.range.least, &mut choice.range.most] {
                    *end = trimmed(*end, best, is_worthless);
                }
                !is_worthless(best)
            });
            node.choices[kind] = choices;
        }
    }
}

/// Moves `end` towards `inner`, over chances that are all worthless.
fn trimmed(mut end: f64, mut inner: f64, is_worthless: impl Fn(f64) -> bool) -> f64 {
    if !is_worthless(end) {
        return end;
    }
    for _ in 0..BISECTIONS {
        let middle = inner.midpoint(end);
        if is_worthless(middle) {
            end = middle;
        } else {
            inner = middle;
        }
    }
    end
}
