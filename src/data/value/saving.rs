//! The forms in which a game leaves the process: JSON output, files and
//! Python's pickles.

use std::path::Path;
use std::sync::Arc;

use super::{Context, Fallible, Value};
use crate::base::source::Span;

/// How a game is written for a program to read. No method has a default, so a
/// kind that forgets one does not compile.
pub trait Savable {
    /// Returns what `--format json` shows. With `None`, that is the game's
    /// fields.
    fn json(&self) -> Option<serde_json::Value>;

    /// Returns the contents of a file that `load` reads back, or an error that
    /// names the formats that would do.
    fn save(self: Arc<Self>, file: GameFile, context: &mut Context) -> Fallible<String>;

    /// Takes the game apart, for Python to pickle.
    fn snapshot(&self) -> Fallible<GameSnapshot>;
}

/// A file that a game is being saved to.
#[derive(Debug, Clone, Copy)]
pub struct GameFile<'a> {
    pub path: &'a Path,
    /// The format that the file's ending names, if it names one.
    pub format: Option<GameFormat>,
    /// The call of `save`, which warnings point at.
    pub span: Span,
}

/// A format for games. Each is parsed from its file name's ending.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::EnumString)]
pub enum GameFormat {
    #[strum(serialize = "stk")]
    Script,
    #[strum(serialize = "json")]
    Json,
    #[strum(serialize = "nfg")]
    Gambit,
}

/// A game as simpler values. Users keep their pickles, so the parts of a layout
/// must never change.
pub enum GameSnapshot {
    /// A script that defines the game. Restoring it needs no further code.
    Script(String),
    /// Parts that `kinds::restore` puts together, going by the layout's name.
    Parts {
        layout: &'static str,
        parts: Vec<Value>,
    },
}
