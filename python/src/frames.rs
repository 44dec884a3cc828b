//! The two readings of a data frame that is given to stk.

/// What a data frame stands for, which depends on the parameter that takes it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Frames {
    /// A frame is a table, with named columns of data.
    AreTables,
    /// A frame is a matrix, whose labels may name a game's actions.
    AreMatrices,
}
