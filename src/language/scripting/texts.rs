//! Replaces Rhai's `pad` and `replace` on texts. Rhai's own cannot be
//! interrupted. Its `pad` never ends on empty padding, and its `replace` builds
//! the result before it checks the limit on length.

use rhai::{Engine, FuncRegistration, ImmutableString};

use super::RhaiResult;
use super::errors::thrown;
use crate::base::limits;
use crate::data::value::Fault;

pub fn register(engine: &mut Engine) {
    let mutating = |name| FuncRegistration::new(name).with_purity(false);
    mutating("pad").register_into_engine(engine, pad);
    mutating("replace").register_into_engine(engine, replace);
    mutating("replace").register_into_engine(
        engine,
        |text: &mut ImmutableString, old: char, new: &str| replace(text, &old.to_string(), new),
    );
}

fn check_length(bytes: usize) -> RhaiResult<()> {
    limits::TEXT_BYTES
        .check(bytes)
        .map_err(|limit| thrown(limit.into()))
}

fn pad(text: &mut ImmutableString, length: i64, padding: &str) -> RhaiResult<()> {
    let missing = usize::try_from(length)
        .unwrap_or(0)
        .saturating_sub(text.chars().count());
    if missing > 0 && padding.is_empty() {
        return Err(thrown(
            Fault::new("an empty text cannot pad another").hint("pad with a blank: `\" \"`"),
        ));
    }
    check_length(missing)?;
    text.make_mut()
        .extend(padding.chars().cycle().take(missing));
    check_length(text.len())
}

fn replace(text: &mut ImmutableString, old: &str, new: &str) -> RhaiResult<()> {
    if !text.is_empty() {
        let count = text.matches(old).count();
        check_length(
            (text.len() - count * old.len()).saturating_add(count.saturating_mul(new.len())),
        )?;
        *text = text.replace(old, new).into();
    }
    Ok(())
}
