//! The one registry of built-in functions.
//!
//! Each built-in is one [`Builtin`] entry in the list of a [`Section`]. Calls
//! from stk, Rhai, Python and the command line, `stk check`, completion,
//! `:help` and docs/functions.md all come from these entries. Every caller
//! reaches `Builtin::invoke` with plain values.
//!
//! A [`Parameter`] declares an option's name, type, default and help once, and
//! its choices are usually the variants of an enum. Python's stubs are written
//! from each entry's `gives`, and a debug build checks every result against it.

mod commitment;
mod enumeration;
mod equilibria;
mod expansion;
mod files;
mod follower;
mod follower_types;
mod game_call;
mod games;
mod learning;
mod lists;
mod matrices;
mod numbers;
mod optimum;
mod output;
mod plot_options;
mod plots;
pub mod reference;
mod save;
mod security;
mod summaries;
mod tables;

use std::sync::{Arc, LazyLock};

pub use files::last_game_in;

use crate::data::value::{MatrixGame, Model};
use crate::language::interpreter::readers::{Borrowed, MATRIX_GAME, MODEL, Owned};
use crate::language::interpreter::{Builtin, Parameter};

/// A group of built-ins that the help and the reference list under one title.
pub struct Section {
    pub title: &'static str,
    pub builtins: &'static [Builtin],
}

pub static SECTIONS: &[Section] = &[
    Section {
        title: "Games",
        builtins: games::ALL,
    },
    Section {
        title: "Security",
        builtins: security::ALL,
    },
    Section {
        title: "Commitment",
        builtins: commitment::ALL,
    },
    Section {
        title: "Equilibria",
        builtins: equilibria::ALL,
    },
    Section {
        title: "Learning",
        builtins: learning::ALL,
    },
    Section {
        title: "Optimising",
        builtins: optimum::ALL,
    },
    Section {
        title: "Files",
        builtins: files::ALL,
    },
    Section {
        title: "Output",
        builtins: output::ALL,
    },
    Section {
        title: "Tables",
        builtins: tables::ALL,
    },
    Section {
        title: "Lists",
        builtins: lists::ALL,
    },
    Section {
        title: "Making lists",
        builtins: enumeration::ALL,
    },
    Section {
        title: "Summaries",
        builtins: summaries::ALL,
    },
    Section {
        title: "Matrices",
        builtins: matrices::ALL,
    },
    Section {
        title: "Numbers",
        builtins: numbers::ALL,
    },
];

/// Returns every built-in, in the order of the sections.
pub fn all() -> &'static [&'static Builtin] {
    static ALL: LazyLock<Vec<&Builtin>> = LazyLock::new(|| {
        SECTIONS
            .iter()
            .flat_map(|section| section.builtins)
            .collect()
    });
    &ALL
}

pub fn named(name: &str) -> Option<&'static Builtin> {
    all().iter().copied().find(|builtin| builtin.name == name)
}

/// The parameter `game` of a built-in that works on the strategic form. A game
/// of another kind is asked for that form when the argument is read.
const GAME: Parameter<Owned<Arc<MatrixGame>>> = Parameter::required("game", MATRIX_GAME);
/// The parameter `game` of a built-in that leaves the work to each kind of
/// game.
const GAME_MODEL: Parameter<Borrowed<Arc<dyn Model>>> = Parameter::required("game", MODEL);
