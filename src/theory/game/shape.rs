//! The numbering of a game's cells.

use smallvec::SmallVec;

use super::GameError;
use crate::base::limits;

/// How many actions each player has, and the numbering of cells that follows
/// from it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Shape(SmallVec<usize, 4>);

impl Shape {
    /// Checks the numbers of actions, so that a game that is too large is
    /// refused before anything is allocated for it.
    pub fn new(sizes: impl IntoIterator<Item = usize>) -> Result<Self, GameError> {
        let sizes: SmallVec<usize, 4> = sizes.into_iter().collect();
        if sizes.len() < 2 {
            return Err(GameError::TooFewPlayers);
        }
        if sizes.contains(&0) {
            return Err(GameError::NoActions);
        }
        limits::PLAYERS.check(sizes.len())?;
        limits::PAYOFFS.check(
            sizes
                .iter()
                .fold(sizes.len(), |count, &size| count.saturating_mul(size)),
        )?;
        Ok(Self(sizes))
    }

    pub(super) fn of_valid(sizes: SmallVec<usize, 4>) -> Self {
        Self(sizes)
    }

    pub fn sizes(&self) -> &[usize] {
        &self.0
    }

    pub fn players(&self) -> usize {
        self.0.len()
    }

    pub fn cells(&self) -> usize {
        self.0.iter().product()
    }

    /// Returns the distance between cells that differ by one in this player's
    /// action.
    pub fn stride(&self, player: usize) -> usize {
        self.0[player + 1..].iter().product()
    }

    /// Returns the action that `player` takes in `cell`.
    pub fn action(&self, cell: usize, player: usize) -> usize {
        cell / self.stride(player) % self.0[player]
    }

    /// Returns the cell reached from `cell` when one player switches to
    /// `action`.
    pub fn deviation(&self, cell: usize, player: usize, action: usize) -> usize {
        let stride = self.stride(player);
        cell - self.action(cell, player) * stride + action * stride
    }

    /// Returns the cells in which a player takes `action`, in order.
    pub fn cells_with(&self, player: usize, action: usize) -> impl Iterator<Item = usize> + use<> {
        let stride = self.stride(player);
        (action * stride..self.cells())
            .step_by(stride * self.0[player])
            .flat_map(move |start| start..start + stride)
    }
}
