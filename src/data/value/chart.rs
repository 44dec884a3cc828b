//! The data that a game or a solution gives `plot` to draw.

use super::Table;
use crate::theory::game::{Actions, Label};

/// The user's options that decide which data a chart needs.
#[derive(Debug, Clone, Copy)]
pub struct ChartOptions {
    /// Whether the user chose the kind of plot or one of its columns.
    pub is_customised: bool,
    /// The range asked for on the x axis, if any. An open end is infinite.
    pub x_range: Option<[f64; 2]>,
}

/// The data of a plot, with the way to draw them unless the user asks for
/// another.
pub enum Chart {
    /// A bar chart with a bar for each row. `heights` names the column to draw,
    /// if several could serve.
    Bars {
        table: Table,
        heights: Option<&'static str>,
    },
    /// A line through the rows.
    Line { table: Table, x_label: &'static str },
    /// Two panels over the leader's actions: the follower's response, and the
    /// leader's payoff.
    Reaction(ReactionCurve),
}

/// The follower's response to each of a series of the leader's actions.
pub struct ReactionCurve {
    /// The axis of the leader's actions, and then that of the follower's.
    pub axes: [ActionAxis; 2],
    /// The points, in the order of the leader's actions.
    pub points: Vec<ReactionPoint>,
    /// The point that is singled out with a dot.
    pub marked: ReactionPoint,
}

/// One player's actions, as an axis shows them.
pub struct ActionAxis {
    /// The name that the game's formulas give the action.
    pub variable: Option<String>,
    /// The actions, if they are a list and not an interval.
    pub listed: Option<Actions>,
}

/// The follower's response to one commitment.
pub struct ReactionPoint {
    /// The leader's action, and then the follower's.
    pub actions: [Label; 2],
    /// The position of each action in its list, if it is from a list.
    pub positions: [Option<usize>; 2],
    pub leader_utility: f64,
    /// Whether only rounding lies between this commitment and the one before,
    /// so that any difference between the two is a jump.
    pub is_after_border: bool,
}
