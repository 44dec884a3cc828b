//! Bounds the nesting of a script before pest sees it, because pest recurses at
//! each level and could overflow the stack.

use super::scanner::{Dialect, TokenKind, scan};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::Source;

/// Fails if the brackets and `if`s of `text` nest past the limit. `text` must
/// have the same offsets as `source`.
pub fn check(text: &str, source: &Source) -> Result<(), Diagnostic> {
    // `open_ifs` holds how many brackets stand around each `if` that awaits its
    // `else`. The `if` of a comprehension has no `else`, and ends with its
    // list.
    let (mut open_ifs, mut previous) = (Vec::new(), "");
    let mut scanner = scan(text, Dialect::Stk);
    while let Some(token) = scanner.next() {
        match (token.dialect, token.kind, token.text) {
            (Dialect::Stk, TokenKind::Word, "if") => open_ifs.push(scanner.depth()),
            (Dialect::Stk, TokenKind::Word, "else") if previous != "." => {
                open_ifs.pop_if(|depth| *depth == scanner.depth());
            }
            (_, TokenKind::Close, _) => open_ifs.retain(|&depth| depth <= scanner.depth()),
            _ => {}
        }
        previous = token.text;
        limits::NESTING
            .check(scanner.depth() + open_ifs.len())
            .map_err(|limit| Diagnostic::new(limit, source.span(token.range)))?;
    }
    Ok(())
}
