//! An interpreter for a small language of leader-follower (Stackelberg) games.
//!
//! The language is the interface. This crate offers a [`Session`] to run it in,
//! and, with the default feature `terminal`, the command line.
//!
//! ```
//! let mut session = stk::Session::new();
//! session.run("game entry { payoffs [(2, 1) (4, 0); (1, 0) (3, 1)] }")?;
//! let shown = session.run("solve(entry).leader_utility")?;
//! assert_eq!(shown[0].json(), "3.5");
//! # Ok::<(), stk::Error>(())
//! ```

#![warn(missing_docs)]
// Some of the lower layers' code serves only the command line and the REPL.
#![cfg_attr(not(feature = "terminal"), allow(dead_code, unused_imports))]

mod app;
#[doc(hidden)]
mod base;
#[doc(hidden)]
mod data;
#[doc(hidden)]
mod language;
#[doc(hidden)]
mod theory;

#[cfg(feature = "terminal")]
pub use app::cli::run_command_line;
pub use app::session::{Error, Output, Session};

/// What the Python package and the fuzzers are built on. It is **not** part of
/// the promised API, and may change in any release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::app::assist::Survey;
    #[cfg(feature = "terminal")]
    pub use crate::app::cli::run_command;
    pub use crate::app::embedding::*;
    pub use crate::app::session::{bind_in, session_on};
    pub use crate::base::host::{Host, MemoryHost, OpenFile, Spawner, Threads};
    pub use crate::base::limits::{LIST_ITEMS, NESTING};
    pub use crate::base::source::Span;
    pub use crate::base::watch::Stopped;
    pub use crate::data::formats::sheet::{
        is_corner_name, is_margin_name, is_scale_name, is_total_name,
    };
    pub use crate::data::value::{
        Call, Callable, Cause, Context, Fallible, Fault, FaultKind, Globals, Headings, Record,
        Subscript, Table, Value,
    };
    pub use crate::language::builtins::all as builtins;
    pub use crate::language::interpreter::{Builtin, Parameter, Presence, Type};
    pub use crate::theory::number::{IBig, Number, Rational, check_bits};

    /// What a kind of game is made of. tests/it/new_kind.rs adds a kind with these
    /// names alone.
    pub mod kind {
        pub use crate::base::stream::Stream;
        pub use crate::base::watch::Watch;
        pub use crate::data::value::{
            Block, Chart, ChartOptions, Field, FieldTable, GameArgument, GameCall, GameFile,
            GameFormat, GameProperties, GameSnapshot, HasFields, MatrixGame, Medium, Model,
            NamedMix, Presentable, Presentation, SOLUTION_FIELDS, Savable, Solution, Solvable,
            Summary,
        };
        pub use crate::theory::commitment::{
            Commit, Follower, Gap, SolveOptions, ThresholdInterval, Ties,
        };
        pub use crate::theory::game::Goal;
        pub use crate::theory::lp::Precision;
    }
}
