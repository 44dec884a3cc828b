//! Branch and bound over the open types' responses, within one cell.
//!
//! A node holds some types to a response. Its program maximises what they give,
//! plus the majorants of the rest, over the strategies that induce those
//! responses. It branches on the type that falls furthest below its majorant at
//! that optimum.

use std::sync::Arc;

use super::cell::SimplexCell;
use super::incumbent::TypesIncumbent;
use super::majorants::Majorants;
use super::node::NodeProgram;
use crate::theory::lp::{self, LpError, Program, Weight};
use crate::theory::numeric::{add_multiple, argmax};

/// The search is shared among threads once it has been split into this many
/// parts. The number is fixed so that the threads cannot affect the answer.
const PARALLEL_PARTS: usize = 200;
/// A node's point starts a local search if it seems to beat the incumbent by
/// more than this. A smaller gain may be only rounding.
const SMALLEST_APPARENT_GAIN: f64 = 1e-9;

/// One of the cell's open types, held to one of its responses.
#[derive(Clone, Copy)]
struct HeldResponse {
    /// The type's position in the cell's `open`.
    open: usize,
    /// The response's position in the cell's `responses`.
    response: usize,
}

#[derive(Clone)]
struct AssignmentNode {
    choices: Vec<HeldResponse>,
    /// Majorants that hold wherever all of `choices` are induced.
    majorants: Arc<Majorants>,
    upper_bound: f64,
    /// The mix of the cell's corners at which the node's program stopped.
    point: Vec<Weight>,
}

/// A type that a node leaves open, and how far below its majorant it is at the
/// node's point.
struct MajorantGap {
    open: usize,
    size: f64,
}

/// Offers the incumbent whatever in the cell may beat it, on one thread.
pub fn search(
    cell: &SimplexCell,
    majorants: Majorants,
    incumbent: &mut TypesIncumbent,
) -> Result<(), LpError> {
    AssignmentNode::root(cell, majorants).descend(cell, incumbent)
}

/// Offers the incumbent whatever in the cell may beat it. The best nodes are
/// expanded first, until there are enough to share among threads.
pub fn search_in_parts(
    cell: &SimplexCell,
    majorants: Majorants,
    incumbent: &mut TypesIncumbent,
) -> Result<(), LpError> {
    let mut parts = vec![AssignmentNode::root(cell, majorants)];
    while (1..PARALLEL_PARTS).contains(&parts.len()) {
        let node = parts.swap_remove(argmax(parts.iter().map(|node| node.upper_bound)).0);
        parts.extend(node.children(cell, incumbent)?);
    }
    parts.sort_by(|a, b| b.upper_bound.total_cmp(&a.upper_bound));
    incumbent.search_parts(&parts, |node, own| node.clone().descend(cell, own))
}

impl AssignmentNode {
    fn root(cell: &SimplexCell, majorants: Majorants) -> Self {
        let (at, most) = argmax(majorants.total(cell).into_iter());
        Self {
            choices: Vec::new(),
            upper_bound: most + majorants.accuracy.cost_error(0),
            majorants: Arc::new(majorants),
            point: vec![Weight { at, amount: 1.0 }],
        }
    }

    fn descend(self, cell: &SimplexCell, incumbent: &mut TypesIncumbent) -> Result<(), LpError> {
        let mut children = self.children(cell, incumbent)?;
        children.sort_by(|a, b| b.upper_bound.total_cmp(&a.upper_bound));
        (children.into_iter()).try_for_each(|child| child.descend(cell, incumbent))
    }

    /// Expands the node, and returns the children that may beat the incumbent.
    /// A node that holds every type has none, and is offered to the incumbent.
    fn children(
        mut self,
        cell: &SimplexCell,
        incumbent: &mut TypesIncumbent,
    ) -> Result<Vec<Self>, LpError> {
        if incumbent.prunes(self.upper_bound) {
            return Ok(Vec::new());
        }
        let mut gaps = self.gaps(cell);
        if gaps.is_empty() {
            let chosen = self
                .choices
                .iter()
                .map(|each| cell.responses[each.response]);
            incumbent.offer(&Vec::from_iter(chosen.chain(cell.settled.iter().copied())))?;
            return Ok(Vec::new());
        }
        let total_gap: f64 = gaps.iter().map(|gap| gap.size).sum();
        if self.upper_bound - total_gap > incumbent.value.float + SMALLEST_APPARENT_GAIN {
            incumbent.climb_from(&cell.strategy(&self.point))?;
        }
        let mut program = NodeProgram::new(cell.assured.clone(), self.majorants.accuracy);
        for choice in &self.choices {
            program.induce(cell, choice.response, cell.open[choice.open].clone());
        }
        // Lowering the majorants costs several programs for each type. That is
        // wasted if one more branching will probably finish the node.
        let lead = self.upper_bound - incumbent.value.float;
        if !self.choices.is_empty() && lead * gaps.len() as f64 > total_gap {
            for gap in &mut gaps {
                let error = program.accuracy().cost_error(0);
                let lead = self.upper_bound - incumbent.value.float + 2.0 * error;
                let majorants = Arc::make_mut(&mut self.majorants);
                let fall = majorants.lower(cell, gap.open, lead, &mut program, incumbent.watch)?;
                self.upper_bound -= fall;
                gap.size -= fall;
                if incumbent.prunes(self.upper_bound + error) {
                    return Ok(Vec::new());
                }
            }
        }
        let widest = gaps.swap_remove(argmax(gaps.iter().map(|gap| gap.size)).0);
        self.branch(cell, widest.open, &gaps, program, incumbent)
    }

    /// Returns the gap of each type that the node leaves open.
    fn gaps(&self, cell: &SimplexCell) -> Vec<MajorantGap> {
        let mut is_chosen = vec![false; cell.open.len()];
        (self.choices.iter()).for_each(|choice| is_chosen[choice.open] = true);
        let mean = |values: &[f64]| {
            self.point
                .iter()
                .map(|x| x.amount * values[x.at])
                .sum::<f64>()
        };
        let gap = |open: usize| {
            let responses = &cell.open[open];
            let (best, _) = argmax(responses.clone().map(|each| mean(cell.payoffs(each))));
            let earned = mean(cell.earnings(responses.start + best));
            MajorantGap {
                open,
                size: mean(&self.majorants.heights[open]) - earned,
            }
        };
        (0..cell.open.len())
            .filter(|&open| !is_chosen[open])
            .map(gap)
            .collect()
    }

    /// Returns a child for each response of the type `open` that may beat the
    /// incumbent. `others` are the types that stay open, and `program` must
    /// have the rows of this node's choices.
    fn branch(
        &self,
        cell: &SimplexCell,
        open: usize,
        others: &[MajorantGap],
        mut program: NodeProgram,
        incumbent: &mut TypesIncumbent,
    ) -> Result<Vec<Self>, LpError> {
        let mut shared = cell.assured.clone();
        for choice in &self.choices {
            add_multiple(&mut shared, 1.0, cell.earnings(choice.response));
        }
        for other in others {
            add_multiple(&mut shared, 1.0, &self.majorants.heights[other.open]);
        }
        let (rows, error) = (program.constraints(), program.accuracy().cost_error(0));
        let mut children = Vec::new();
        for response in cell.open[open].clone() {
            if incumbent.prunes(self.upper_bound - self.majorants.shortfalls[response] + error) {
                continue;
            }
            program.costs.copy_from_slice(&shared);
            add_multiple(&mut program.costs, 1.0, cell.earnings(response));
            program.keep_rows(rows);
            program.induce(cell, response, cell.open[open].clone());
            let enough = incumbent.value.float - 2.0 * error;
            lp::relax(&program, enough, incumbent.watch, |found| {
                if !incumbent.prunes(found.upper_bound) {
                    children.push(Self {
                        choices: [&self.choices[..], &[HeldResponse { open, response }]].concat(),
                        majorants: self.majorants.clone(),
                        upper_bound: found.upper_bound,
                        point: found.point.to_vec(),
                    });
                }
            })?;
        }
        Ok(children)
    }
}
