//! The one registry of functions. Calls from stk and Rhai, `stk check`, completion, `:help` and
//! docs/functions.md all come from these entries.

mod commitment;
mod equilibria;
mod files;
mod games;
mod learning;
mod lists;
mod numbers;
mod output;
pub mod reference;

use std::sync::{Arc, LazyLock};

use crate::data::value::GameValue;
use crate::language::interpreter::readers::{Borrowed, MATRIX_GAME};
use crate::language::interpreter::{Builtin, Parameter};

pub struct Section {
    pub title: &'static str,
    pub builtins: &'static [Builtin],
}

pub static SECTIONS: &[Section] = &[
    Section { title: "Games", builtins: games::ALL },
    Section { title: "Commitment", builtins: commitment::ALL },
    Section { title: "Equilibria", builtins: equilibria::ALL },
    Section { title: "Learning", builtins: learning::ALL },
    Section { title: "Files", builtins: files::ALL },
    Section { title: "Tables and plots", builtins: output::ALL },
    Section { title: "Lists", builtins: lists::ALL },
    Section { title: "Numbers", builtins: numbers::ALL },
];

pub fn all() -> &'static [&'static Builtin] {
    static ALL: LazyLock<Vec<&Builtin>> =
        LazyLock::new(|| SECTIONS.iter().flat_map(|section| section.builtins).collect());
    &ALL
}

pub fn named(name: &str) -> Option<&'static Builtin> {
    all().iter().copied().find(|builtin| builtin.name == name)
}

const GAME: Parameter<Borrowed<Arc<GameValue>>> = Parameter::required("game", MATRIX_GAME);
