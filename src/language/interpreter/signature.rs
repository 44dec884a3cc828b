//! Matches a call's arguments to a function's parameters.

use crate::base::words::{counted, suggestion};
use crate::data::value::{Fallible, Fault};
use crate::language::syntax::foreign;

/// The parameters of a built-in or of a script's function, as far as matching
/// arguments needs them.
pub struct Signature<'a> {
    pub function: &'a str,
    pub names: Vec<&'a str>,
    /// How many leading parameters may be given by position.
    pub positional: usize,
    /// Returns how a call is written, for hints.
    pub usage: &'a dyn Fn() -> String,
}

impl Signature<'_> {
    /// Returns the position of the parameter that takes an argument. `name` is
    /// the argument's name, if it has one, and `taken` holds the positions that
    /// the arguments before it took. A name may have `ize` in place of `ise`.
    pub fn slot(&self, name: Option<&str>, taken: &[usize]) -> Fallible<usize> {
        let function = self.function;
        let slot = match name {
            None if taken.len() < self.positional => taken.len(),
            None => {
                let message = format!(
                    "`{function}` takes at most {} by position",
                    counted(self.positional, "argument")
                );
                return Err(Fault::new(message).hint(format!("write `{}`", (self.usage)())));
            }
            Some(name) => {
                let british = name.replace("ize", "ise");
                let slot = self
                    .names
                    .iter()
                    .position(|&known| known == name)
                    .or_else(|| self.names.iter().position(|&known| known == british));
                slot.ok_or_else(|| {
                    let meant = foreign::for_option(name, &self.names).unwrap_or(name);
                    Fault::new(format!("`{function}` has no option `{name}`")).hint(suggestion(
                        meant,
                        "options",
                        &self.names,
                    ))
                })?
            }
        };
        if taken.contains(&slot) {
            Err(Fault::new(format!("`{}` is given twice", self.names[slot])))
        } else {
            Ok(slot)
        }
    }

    /// Returns the error for a call that leaves out the parameter at `slot`.
    pub fn missing(&self, slot: usize) -> Fault {
        Fault::new(format!(
            "`{}` needs its argument `{}`",
            self.function, self.names[slot]
        ))
        .hint(format!("write `{}`", (self.usage)()))
    }
}
