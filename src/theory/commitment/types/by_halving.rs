//! Branch and bound over the leader's strategies, by halving cells along their
//! longest edge.
//!
//! With few leader's actions and many types, this beats branching on types: one
//! cut settles some share of them all. Its cost grows as a power of the number
//! of types, whose exponent is the simplex's dimension. The optimum lies on
//! borders that no cell is clear of, so the last few types are branched on.

use super::by_type;
use super::cell::{MOST_HALVINGS, SimplexCell};
use super::incumbent::TypesIncumbent;
use super::majorants::Majorants;
use crate::theory::lp::{Accuracy, LpError};
use crate::theory::numeric::argmax;

/// The search is shared among threads once it has been split into this many
/// parts. The number is fixed so that the threads cannot affect the answer.
const PARALLEL_PARTS: usize = 200;
/// A cell with no more responses than this, beyond one for each open type, is
/// not halved. `by_type` searches it.
const MOST_LEAF_CHOICES: usize = 12;
/// Halving stops after this many halvings in a row, for each corner, have ruled
/// out no response.
const IDLE_HALVINGS_PER_CORNER: usize = 2;

/// A cell, with a record of the halvings that led to it.
#[derive(Clone, Default)]
struct HalvingNode {
    cell: SimplexCell,
    halvings: usize,
    /// The number of halvings since a response was last ruled out.
    idle: usize,
}

impl HalvingNode {
    /// Returns whether to stop halving and branch on types. A run of idle
    /// halvings is one reason, because halving gets nowhere along a border that
    /// many types share.
    fn is_leaf(&self) -> bool {
        let choices = self.cell.responses.len() - self.cell.open.len();
        choices <= MOST_LEAF_CHOICES
            || self.idle >= IDLE_HALVINGS_PER_CORNER * self.cell.size()
            || self.halvings == MOST_HALVINGS
    }

    fn become_half(&mut self, parent: &Self, edge: [usize; 2], accuracy: &Accuracy) {
        self.cell.become_half(&parent.cell, edge, accuracy);
        self.halvings = parent.halvings + 1;
        let is_idle = self.cell.responses.len() == parent.cell.responses.len();
        self.idle = if is_idle { parent.idle + 1 } else { 0 };
    }

    /// Writes the cell's two halves, with the greater upper bound first.
    fn halve(&self, halves: &mut [Self; 2], accuracy: &Accuracy) {
        let [first, second] = self.cell.longest_edge();
        halves[0].become_half(self, [first, second], accuracy);
        halves[1].become_half(self, [second, first], accuracy);
        if halves[1].cell.upper_bound > halves[0].cell.upper_bound {
            halves.swap(0, 1);
        }
    }
}

/// Returns whether there are enough types for halving to be quicker than
/// branching on types: at least 2ᵈ open ones, in a simplex of dimension d.
pub fn suits(cell: &SimplexCell) -> bool {
    cell.open
        .len()
        .checked_ilog2()
        .is_some_and(|doublings| doublings as usize + 1 >= cell.size())
}

/// Makes the incumbent optimal. `cell` must be the whole simplex.
pub fn search(cell: SimplexCell, incumbent: &mut TypesIncumbent) -> Result<(), LpError> {
    let (cell, accuracy) = (cell.with_corners(), incumbent.stack.accuracy(MOST_HALVINGS));
    let (mut parts, mut leaves) = (
        vec![HalvingNode {
            cell,
            ..HalvingNode::default()
        }],
        Vec::new(),
    );
    while !parts.is_empty() && parts.len() + leaves.len() < PARALLEL_PARTS {
        let part = parts.swap_remove(argmax(parts.iter().map(|part| part.cell.upper_bound)).0);
        if part.is_leaf() {
            leaves.push(part);
        } else {
            let mut halves = <[HalvingNode; 2]>::default();
            part.halve(&mut halves, &accuracy);
            parts.extend(halves);
        }
    }
    parts.append(&mut leaves);
    parts.sort_by(|a, b| b.cell.upper_bound.total_cmp(&a.cell.upper_bound));
    incumbent.search_parts(&parts, |part, own| {
        descend(part, &mut Vec::new(), &accuracy, own)
    })
}

/// Searches depth first below `part`. `spare` keeps cells' memory for reuse.
fn descend(
    part: &HalvingNode,
    spare: &mut Vec<[HalvingNode; 2]>,
    accuracy: &Accuracy,
    incumbent: &mut TypesIncumbent,
) -> Result<(), LpError> {
    incumbent.watch.check()?;
    let cell = &part.cell;
    if incumbent.prunes(cell.upper_bound + accuracy.cost_error(0)) {
        return Ok(());
    }
    if part.is_leaf() {
        return by_type::search(cell, Majorants::at_corners(cell, *accuracy), incumbent);
    }
    let mut halves = spare.pop().unwrap_or_default();
    part.halve(&mut halves, accuracy);
    for half in &halves {
        descend(half, spare, accuracy, incumbent)?;
    }
    spare.push(halves);
    Ok(())
}
