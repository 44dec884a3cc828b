//! Bounds the nesting of a script before pest, which would recurse on it, sees
//! it.

use super::scanner::{Dialect, TokenKind, scan};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::Source;

/// `text` has the same offsets as `source`.
pub fn check(text: &str, source: &Source) -> Result<(), Diagnostic> {
    let (mut open_ifs, mut previous) = (0_usize, "");
    let mut scanner = scan(text, Dialect::Stk);
    while let Some(token) = scanner.next() {
        match (token.dialect, token.kind, token.text) {
            (Dialect::Stk, TokenKind::Word, "if") => open_ifs += 1,
            (Dialect::Stk, TokenKind::Word, "else") if previous != "." => {
                open_ifs = open_ifs.saturating_sub(1)
            }
            _ => {}
        }
        previous = token.text;
        limits::NESTING
            .check(scanner.depth() + open_ifs)
            .map_err(|limit| Diagnostic::new(limit, source.span(token.range)))?;
    }
    Ok(())
}
