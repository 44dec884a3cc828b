//! Tells completion what is known of the names at a place. The REPL knows their
//! values, and an editor knows their definitions.

use crate::base::watch::Watch;
use crate::data::value::{Globals, Value};
use crate::language::interpreter::Definition;

/// The names that are visible at a place. A *path* is a variable's name
/// followed by the names of fields inside it, such as `["a", "b"]` for `a.b`.
pub trait Scope {
    fn names(&self) -> Vec<String>;

    /// Returns the fields of the value at `path`, or `None` if the path leads
    /// nowhere.
    fn fields(&self, path: &[&str]) -> Option<Vec<String>>;

    /// Returns the names of the players, if `path` leads to a game.
    fn players(&self, path: &[&str]) -> Option<Vec<String>>;

    /// Returns the parameters of a function that the script defines.
    fn parameters(&self, function: &str) -> Option<Vec<String>>;
}

fn texts(names: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    names.into_iter().map(|name| name.to_string()).collect()
}

fn value_at(globals: &Globals, path: &[&str]) -> Option<Value> {
    let (name, fields) = path.split_first()?;
    fields
        .iter()
        .try_fold(globals.get(name)?.clone(), |value, &field| {
            // A run's `outcome` is not followed, since it would have to be
            // solved for.
            (field != "outcome").then(|| value.field(field, &Watch::default()).ok())?
        })
}

impl Scope for Globals {
    fn names(&self) -> Vec<String> {
        texts(self.bound().into_iter().map(|(name, _)| name))
    }

    fn fields(&self, path: &[&str]) -> Option<Vec<String>> {
        Some(texts(value_at(self, path)?.field_names()))
    }

    fn players(&self, path: &[&str]) -> Option<Vec<String>> {
        let value = value_at(self, path)?;
        Some(texts(value.as_model().ok()?.player_names()))
    }

    fn parameters(&self, function: &str) -> Option<Vec<String>> {
        Some(texts(
            self.get(function)?.as_function().ok()?.parameter_names(),
        ))
    }
}

/// The definitions that are visible at a place in an editor. A later one hides
/// an earlier one of the same name.
pub struct Definitions(pub Vec<Definition>);

impl Definitions {
    /// Returns the definition that a path of one name refers to. A longer path
    /// gives `None`.
    pub fn find(&self, path: &[&str]) -> Option<&Definition> {
        self.0
            .iter()
            .rfind(|definition| *path == [&*definition.name])
    }
}

impl Scope for Definitions {
    fn names(&self) -> Vec<String> {
        texts(self.0.iter().map(|definition| &definition.name))
    }

    fn fields(&self, path: &[&str]) -> Option<Vec<String>> {
        Some(texts(&self.find(path)?.traits.fields))
    }

    fn players(&self, path: &[&str]) -> Option<Vec<String>> {
        Some(texts(&self.find(path)?.traits.players)).filter(|names| !names.is_empty())
    }

    fn parameters(&self, function: &str) -> Option<Vec<String>> {
        self.find(&[function])?
            .traits
            .parameters
            .as_ref()
            .map(texts)
    }
}
