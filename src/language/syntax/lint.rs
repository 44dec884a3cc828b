//! Warns of a matrix typed as MATLAB or NumPy would write it, which parses as something else.

use super::Rule;
use super::pairs::Pair;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;

/// The first such slip in a statement; a matrix would otherwise get a warning for every row.
pub fn missing_comma(statement: &Pair, source: &Source) -> Option<Diagnostic> {
    let lists = statement
        .clone()
        .into_inner()
        .flatten()
        .filter(|pair| matches!(pair.as_rule(), Rule::list | Rule::comma_row));
    let items = lists.flat_map(Pair::into_inner);
    items.flat_map(Pair::into_inner).find_map(|part| slip(&part, source))
}

fn slip(part: &Pair, source: &Source) -> Option<Diagnostic> {
    let (start, end) = (part.as_span().start(), part.as_span().end());
    if !source.text[..start].ends_with(char::is_whitespace) {
        return None;
    }
    let span = source.span(start..end);
    match part.as_rule() {
        rule @ (Rule::add | Rule::subtract) if !source.text[end..].starts_with(char::is_whitespace) => {
            let (verb, sign) = if rule == Rule::add { ("adds", '+') } else { ("subtracts", '-') };
            let hint = format!("write `[a, {sign}b]` for two items, or `[a {sign} b]` for one");
            Some(
                Diagnostic::new(format!("this `{sign}` {verb}; it does not start a new item"), span)
                    .hint(hint),
            )
        }
        Rule::index if source.text[..start].trim_end().ends_with(']') => {
            let message = "this picks a position from the list before it; it does not start a new row";
            Some(Diagnostic::new(message, span).hint(ROWS_NEED_COMMAS))
        }
        _ => None,
    }
}

pub const ROWS_NEED_COMMAS: &str = "put commas between the items and between the rows: `[[1, 2], [3, 4]]`; NumPy writes that with `A.tolist()`";
