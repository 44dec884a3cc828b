//! A best-response polytope, {z ≥ 0, Mz ≤ 1}, and the part of it in which an
//! equilibrium can lie.
//!
//! M is the opponent's objective, made whole and positive, with a row for each
//! of the opponent's replies. A strategy *concedes* the most that the opponent
//! can get against it, and its point z is the strategy divided by that. So
//! minimax strategies maximise Σz.
//!
//! In a constant-sum game, minimax strategies are the only equilibrium
//! strategies. In a nearly constant-sum one, an equilibrium strategy comes
//! close. If the leader's objective is A, the follower's is B, and A + λB
//! varies by at most w, then the leader's equilibrium strategies concede at
//! most w/λ more than its minimax ones, and the follower's at most w more. The
//! search then starts at the optimum of Σz and stays near it.

use dashu_base::BitTest;

use super::rounded::Scales;
use super::signs::Signs;
use crate::base::watch::{Stopped, Watch};
use crate::theory::error::SolveError;
use crate::theory::game::Game;
use crate::theory::lp::{Dictionary, Variables};
use crate::theory::number::{IBig, Rational, UBig, nearest_float, whole_multiples};
use crate::theory::numeric::argmax;

/// The reduced costs at a minimax strategy are rounded up to whole multiples of
/// 2^−`COST_BITS`, which keeps the integers of the objective short.
const COST_BITS: i32 = 20;
/// The factor by which the allowed fall in Σz is widened, so that rounding in
/// working it out cuts off no equilibrium. More would only visit more vertices.
const ALLOWANCE_ROUNDING_FACTOR: f64 = 1.001;
/// The most by which rounding one cost up can lower the objective, in steps of
/// 2^−[`COST_BITS`]. No cost is raised by more than 3 steps, and no scaled
/// variable exceeds 2.
const MOST_STEPS_PER_COST: f64 = 6.0;

/// One player's best-response polytope. Its variables are the coordinates z,
/// then a slack for each of the opponent's replies.
pub struct BestResponsePolytope {
    /// The dictionary of the vertex at which the search starts, with an
    /// objective of which that vertex is the only optimum.
    pub root: Dictionary,
    pub scales: Scales,
    /// The columns whose variables may become positive. The others stay at
    /// zero, which keeps the search on one face of the polytope.
    pub free: Vec<usize>,
    /// No equilibrium has a scaled objective below this.
    pub floor: f64,
    /// What a unit of the opponent's objective is in M, once the coordinates
    /// are scaled.
    unit: f64,
}

impl BestResponsePolytope {
    /// Builds the polytope of the player's strategies that use only `actions`,
    /// rooted at the origin.
    pub fn new(
        game: &Game,
        player: usize,
        actions: &[usize],
        watch: &Watch,
    ) -> Result<Self, SolveError> {
        let other = 1 - player;
        let (shape, objective) = (game.shape(), game.objective(other));
        let (dimension, replies) = (actions.len(), shape.sizes()[other]);
        let cells = (0..replies).flat_map(|reply| {
            let (start, stride) = (reply * shape.stride(other), shape.stride(player));
            actions.iter().map(move |action| start + action * stride)
        });
        let exact: Vec<Rational> = cells.map(|cell| objective.exact(cell)).collect();
        watch.check()?;
        let whole = whole_multiples(&exact);
        let [least, most] =
            [whole.iter().min(), whole.iter().max()].map(|end| end.cloned().unwrap_or_default());
        // M is shifted to lie between its range and twice its range, so that no
        // coordinate dwarfs another.
        let range = (most - &least).max(IBig::ONE);
        let shift = &range - least;
        let costs = std::iter::once(IBig::ZERO).chain(actions.iter().map(|_| IBig::ONE));
        let mut root = Dictionary::new((0..dimension as u32).collect(), costs.collect());
        for (row, slack) in whole.chunks(dimension).zip(dimension as u32..) {
            let entries = row.iter().map(|entry| entry + &shift);
            root.push_row(slack, std::iter::once(IBig::ONE).chain(entries));
        }
        let bits = range.bit_len();
        let span = (exact.iter().max().zip(exact.iter().min())).map(|(most, least)| most - least);
        let span = span.filter(|span| !span.is_zero()).unwrap_or(Rational::ONE);
        Ok(Self {
            free: root.columns().collect(),
            root,
            scales: Scales {
                dimension: dimension as u32,
                coordinate: bits as i32,
                objective: bits as i32,
            },
            floor: f64::NEG_INFINITY,
            unit: nearest_float(&(Rational::from_parts(range, UBig::ONE << bits) / span)),
        })
    }

    /// Moves the root to a minimax strategy, and narrows the search to the
    /// strategies that concede at most `allowance` more than it does. The
    /// allowance is in the units of the opponent's normalised objective.
    pub fn near_minimax(mut self, allowance: f64, watch: &Watch) -> Result<Self, Stopped> {
        self.maximise_sum(watch)?;
        let (root, scales) = (&self.root, self.scales);
        let loss = |column| scales.entry(root, 0, column);
        // Every cost is made positive, so that the root is the only optimum.
        let whole_cost = |column| match allowance {
            0.0 => 1,
            _ => libm::scalbn(loss(column), COST_BITS) as u128 + 2,
        };
        let costs: Vec<IBig> = (root.columns())
            .map(|c| IBig::from(whole_cost(c)) << scales.of_variable(root.variable_in(c)) as usize)
            .collect();
        if allowance == 0.0 {
            // Only minimax strategies count, and they form the optimal face.
            self.free.retain(|&column| loss(column) == 0.0);
            self.scales.objective = 0;
        } else {
            // Σz is 1 / v, where v is what the strategy concedes. `allowed` is
            // how far Σz falls when v rises by the allowance.
            let (sum, conceded) = (loss(0), allowance * self.unit);
            let allowed = ALLOWANCE_ROUNDING_FACTOR * sum / (1.0 + 1.0 / (sum * conceded));
            self.floor =
                -allowed - libm::scalbn(MOST_STEPS_PER_COST * costs.len() as f64, -COST_BITS);
            self.scales.objective = -COST_BITS;
        }
        self.root.set_objective(costs);
        Ok(self)
    }

    /// Pivots the root to a vertex that maximises Σz, by the simplex method.
    fn maximise_sum(&mut self, watch: &Watch) -> Result<(), Stopped> {
        let perturbed = self.root.basic().clone();
        self.root
            .set_objective(vec![IBig::NEG_ONE; self.free.len()]);
        let task = watch.task("pivots", None);
        loop {
            task.advance(1)?;
            let gains = self
                .root
                .columns()
                .map(|column| -self.scales.entry(&self.root, 0, column));
            let (best, gain) = argmax(gains);
            match self.root.leaving(best + 1, &perturbed) {
                Ok(Some(row)) if gain > 0.0 => {
                    self.root = self.root.pivoted(row, best + 1, watch)?
                }
                _ => return Ok(()),
            }
        }
    }

    /// Returns the coordinates of the vertex at `basis`, up to a positive
    /// factor.
    pub fn coordinates(&self, basis: &Variables, watch: &Watch) -> Result<Vec<IBig>, Stopped> {
        // To save work, the pivots keep only the columns that enter, and the
        // rows that leave or hold a coordinate.
        let is_wanted = |variable| variable < self.scales.dimension || !basis.contains(&variable);
        let mut here = self
            .root
            .restricted(is_wanted, |variable| basis.contains(&variable));
        for column in here.columns() {
            let can_leave = |&row: &usize| {
                !basis.contains(&here.basic()[row]) && !here.row(row)[column].is_zero()
            };
            if let Some(row) = here.rows().find(can_leave) {
                here = here.pivoted(row, column, watch)?;
            }
        }
        Ok(here.point(self.scales.dimension as usize))
    }
}
