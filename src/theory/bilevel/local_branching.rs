//! Branches on the follower's complementarity conditions, as a proof does, in a
//! game whose nodes can only be climbed.
//!
//! A node's local maximum stands in for its bound. That is a true bound if the
//! node is concave, and otherwise only a guide, so nothing is proved. It serves
//! games with many constraints, which have far more pieces than there are
//! starts.

use super::error::BilevelError;
use super::leader_program::ProgramForm;
use super::search::LeaderSearch;
use crate::base::watch::Stopped;
use crate::theory::branching::{BranchingProblem, OpenNode, branch_and_bound};
use crate::theory::numeric::argmax;
use crate::theory::smooth::{
    Complementarity, LOOSE_FEASIBILITY, Neighbourhood, STRICT_MARGIN, SmoothProgram,
};
use crate::theory::sparse::Bounds;

/// A game with fewer complementarity conditions than this is not branched on,
/// because the search's starts already cover its few pieces.
const FEWEST_CONDITIONS: usize = 5;
/// The nodes times the square of the game's size are kept below this, times the
/// effort. The size counts each condition once and each switch twice.
const MOST_WORK: f64 = 250_000.0;
const MOST_NODES: f64 = 600.0;

/// A node that has been climbed, and the condition on which it will be split.
struct ClimbedNode {
    bounds: Vec<Bounds>,
    point: Vec<f64>,
    pair: Complementarity,
    /// Whether the multiplier is positive, so that its quantity should be at
    /// its lower bound.
    is_low: bool,
}

struct LocalTree<'a, 'b> {
    search: &'a mut LeaderSearch<'b>,
    model: usize,
    /// The conditions that the tree decides, with their quantities' own bounds.
    pairs: Vec<(Complementarity, Bounds)>,
    /// The error that ended the search, if one did.
    error: Option<BilevelError>,
}

impl LeaderSearch<'_> {
    pub(super) fn branch_on_local_bounds(&mut self) -> Result<(), BilevelError> {
        if self.problem.has_satisficing_follower() {
            return Ok(());
        }
        let (problem, model) = (
            self.problem,
            self.incumbent.as_ref().map_or(0, |it| it.model),
        );
        let point = match &self.incumbent {
            Some(best) => best.point.clone(),
            None => self.models[model].point_within(|_, range| range.nearest(0.0)),
        };
        let floors = self.margin_floors(model, false);
        let program = self.models[model].program(ProgramForm::Stationary);
        let (mut bounds, start) = (program.bounds(&[], floors), program.start_at(&point, &[]));
        // A switch's bounds depend on its regime, so the walk keeps that
        // condition.
        let pairs = program.program.complementarities.iter();
        let pairs: Vec<_> = pairs
            .filter_map(|it| Some((*it, *bounds.get(it.quantity)?)))
            .collect();
        if pairs.len() < FEWEST_CONDITIONS {
            return Ok(());
        }
        for (pair, range) in &pairs {
            let [low, high] = [range.high, range.low]
                .map(|end| if end.is_finite() { f64::INFINITY } else { 0.0 });
            bounds[pair.multiplier] = Bounds::new(-low, high);
        }
        let size = pairs.len() + 2 * program.program.switch_count();
        let work = MOST_WORK / (size * size) as f64;
        let most_nodes =
            work.min(MOST_NODES) * problem.effort / problem.leader_choices().len() as f64;
        let mut tree = LocalTree {
            search: self,
            model,
            pairs,
            error: None,
        };
        let roots = tree.climb(bounds, &start)?.into_iter().collect();
        branch_and_bound(&mut tree, roots, most_nodes as usize, problem.watch)?;
        tree.error.map_or(Ok(()), Err)
    }
}

impl LocalTree<'_, '_> {
    fn program(&mut self) -> &mut SmoothProgram {
        &mut self.search.models[self.model]
            .program(ProgramForm::Stationary)
            .program
    }

    /// Climbs a node, and returns it unless that settles it. A top that meets
    /// every condition becomes a start of the leader's search.
    fn climb(
        &mut self,
        bounds: Vec<Bounds>,
        start: &[f64],
    ) -> Result<Option<OpenNode<ClimbedNode>>, Stopped> {
        let (watch, count) = (self.search.problem.watch, bounds.len());
        let program = self.program();
        let all = std::mem::take(&mut program.complementarities);
        program.complementarities = all
            .iter()
            .copied()
            .filter(|it| it.quantity >= count)
            .collect();
        let trail = program.ascend(start, &bounds, Neighbourhood::Adjacent, watch);
        program.complementarities = all;
        let Some(top) = trail?.pop().filter(|it| self.search.improves(it.value)) else {
            return Ok(None);
        };
        let program = &mut self.search.models[self.model]
            .program(ProgramForm::Stationary)
            .program;
        program.evaluate(&top.point, &bounds);
        let violation = |&(pair, range): &(Complementarity, Bounds)| {
            let (quantity, multiplier) =
                (program.entry(pair.quantity), program.entry(pair.multiplier));
            let slack = (quantity.value
                - if multiplier.value > 0.0 {
                    range.low
                } else {
                    range.high
                })
            .abs();
            let is_zero = multiplier.value.abs() <= LOOSE_FEASIBILITY * multiplier.error
                || slack <= LOOSE_FEASIBILITY * quantity.error
                || slack.is_infinite();
            if is_zero {
                0.0
            } else {
                slack * multiplier.value.abs()
            }
        };
        let (worst, size) = argmax(self.pairs.iter().map(violation));
        if size > 0.0 {
            let pair = self.pairs[worst].0;
            let is_low = program.entry(pair.multiplier).value > 0.0;
            let node = ClimbedNode {
                bounds,
                point: top.point,
                pair,
                is_low,
            };
            return Ok(Some(OpenNode {
                bound: top.value.value,
                node,
            }));
        }
        let point = &top.point[..self.search.models[self.model].bounds.len()];
        if let Err(error) = self
            .search
            .start_from(self.model, point, Neighbourhood::Adjacent)
        {
            self.error.get_or_insert(error);
        }
        Ok(None)
    }
}

impl BranchingProblem for LocalTree<'_, '_> {
    type Node = ClimbedNode;

    fn cutoff(&self) -> f64 {
        match &self.search.incumbent {
            _ if self.error.is_some() => f64::INFINITY,
            Some(best) => best.value.value + STRICT_MARGIN * best.value.error,
            None => self.search.floor,
        }
    }

    fn branch(
        &mut self,
        OpenNode { node, .. }: OpenNode<ClimbedNode>,
        children: &mut Vec<OpenNode<ClimbedNode>>,
    ) -> Result<(), Stopped> {
        let ClimbedNode {
            bounds,
            point,
            pair,
            is_low,
        } = node;
        let (mut tight, mut slack) = (bounds.clone(), bounds);
        let (quantity, multiplier) = (&mut tight[pair.quantity], &mut slack[pair.multiplier]);
        match is_low {
            true => (quantity.high, multiplier.high) = (quantity.low, 0.0),
            false => (quantity.low, multiplier.low) = (quantity.high, 0.0),
        }
        // A quantity that is at one bound can have only that bound's
        // multiplier.
        let sign = if is_low {
            Bounds::NOT_NEGATIVE
        } else {
            Bounds::NOT_POSITIVE
        };
        tight[pair.multiplier] = tight[pair.multiplier].intersection(sign);
        for bounds in [slack, tight] {
            children.extend(self.climb(bounds, &point)?);
        }
        Ok(())
    }
}
