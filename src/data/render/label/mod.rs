//! Reads the `$…$` in a label: Greek letters, symbols, subscripts and
//! superscripts, spelt as in LaTeX. Figures and LaTeX tables both use this
//! reading.
//!
//! Dollars are also money, so a pair marks a formula only if it stands tight
//! against it: `$x_1$` is one, and `from $5 to $10` and `US$/A$` are not. A
//! formula with a command that is not known here stays as it was typed.

mod formula;
mod inline;
pub mod symbols;

pub use formula::{Atom, ScriptLevel};
pub use inline::spelt_out;

use crate::base::diagnostic::Diagnostic;
use crate::base::words::nearest;
use formula::Unreadable;

pub struct ParsedLabel {
    pub pieces: Vec<LabelPiece>,
    /// The first command that was not understood.
    unknown: Option<String>,
}

pub enum LabelPiece {
    Prose(String),
    Formula(Vec<Atom>),
}

impl ParsedLabel {
    pub fn parse(text: &str) -> Self {
        let (mut pieces, mut prose, mut unknown) = (Vec::new(), String::new(), None);
        let mut rest = text;
        while let Some((before, after)) = rest.split_once('$') {
            rest = after;
            if let Some(before) = before.strip_suffix('\\') {
                prose.extend([before, "$"]);
                continue;
            }
            prose += before;
            let Some((source, after)) = enclosed(prose.chars().next_back(), rest) else {
                prose.push('$');
                continue;
            };
            rest = after;
            match formula::parse(&source) {
                Ok(atoms) => {
                    pieces.push(LabelPiece::Prose(std::mem::take(&mut prose)));
                    pieces.push(LabelPiece::Formula(atoms));
                }
                Err(reason) => {
                    prose.extend(["$", &source, "$"]);
                    if let Unreadable::Command(name) = reason {
                        unknown.get_or_insert(name);
                    }
                }
            }
        }
        pieces.push(LabelPiece::Prose(prose + rest));
        Self { pieces, unknown }
    }

    /// Returns the label as nearly as plain Unicode can show it, for a
    /// terminal.
    pub fn plain(&self) -> String {
        let piece = |piece: &LabelPiece| match piece {
            LabelPiece::Prose(text) => text.clone(),
            LabelPiece::Formula(atoms) => inline::plain(atoms),
        };
        self.pieces.iter().map(piece).collect()
    }

    /// Warns of a command that was read as an escape, or else of one that is
    /// not known.
    pub fn warning(&self) -> Option<Diagnostic> {
        let bare = self.pieces.iter().find_map(|piece| match piece {
            LabelPiece::Prose(prose) => command_read_as_escape(prose),
            LabelPiece::Formula(_) => None,
        });
        if let Some(name) = bare {
            let message = format!(
                "the `\\{}` of `\\{name}` is an escape in this label, and not a letter",
                &name[..1]
            );
            return Some(
                Diagnostic::unplaced(message).hint(format!("put it between dollars: `$\\{name}$`")),
            );
        }
        let name = self.unknown.as_ref()?;
        let hint = match nearest(name, symbols::names()) {
            Some(near) => format!("did you mean `\\{near}`?"),
            None => "a label knows Greek letters, common symbols, `_` and `^`; type any other character as it is".into(),
        };
        let message = format!("a label cannot use `\\{name}`, so its formula is shown as typed");
        Some(Diagnostic::unplaced(message).hint(hint))
    }
}

/// Whether a formula knows `\name`.
pub fn is_command(name: &str) -> bool {
    !name.is_empty() && formula::parse(&format!("\\{name}{{}}{{}}")).is_ok()
}

/// Finds a command whose first letter was read as a string's escape. Outside
/// dollars, `"\tau"` is a tab and then `au`, and this returns `tau`.
fn command_read_as_escape(prose: &str) -> Option<String> {
    prose.match_indices(['\t', '\r']).find_map(|(at, escape)| {
        let rest = prose[at + 1..]
            .split(|c: char| !c.is_ascii_alphabetic())
            .next()?;
        let name = format!("{}{rest}", if escape == "\t" { 't' } else { 'r' });
        (name.len() > 2 && is_command(&name)).then_some(name)
    })
}

/// Returns the formula that a dollar opens and the text after its closing
/// dollar, or `None` if the dollar opens none. `before` is the character before
/// the dollar, and `after` is all the text after it.
fn enclosed(before: Option<char>, after: &str) -> Option<(String, &str)> {
    let (inside, rest) = after.split_once('$')?;
    let source = with_backslashes(inside);
    let (first, last) = (source.chars().next()?, source.chars().next_back()?);
    let opens = match before {
        Some(before) if before.is_alphanumeric() => matches!(first, '_' | '^' | '\\'),
        _ => !first.is_whitespace() && !"),;:./".contains(first),
    };
    let closes = !last.is_whitespace()
        && !"(\\".contains(last)
        && (source.contains(['\\', '_', '^']) || !rest.starts_with(|c: char| c.is_ascii_digit()));
    let has_command = source
        .split('\\')
        .skip(1)
        .any(|after| after.starts_with(|c: char| c.is_ascii_alphabetic()));
    (opens && closes || has_command && first.is_whitespace()).then_some((source, rest))
}

/// Puts back the commands that a language read as escapes. In Rhai, for
/// example, the `\t` of `"$\tau$"` is a tab.
fn with_backslashes(source: &str) -> String {
    let mut restored = String::new();
    for (at, character) in source.char_indices() {
        let goes_on = || source[at + 1..].starts_with(|c: char| c.is_ascii_alphabetic());
        match character {
            '\t' | '\n' | '\r' if goes_on() => restored.extend(character.escape_default()),
            // Python has more escapes: `\alpha`, `\beta`, `\varphi`, `\frac`.
            '\x07' => restored.push_str(r"\a"),
            '\x08' => restored.push_str(r"\b"),
            '\x0b' => restored.push_str(r"\v"),
            '\x0c' => restored.push_str(r"\f"),
            _ => restored.push(character),
        }
    }
    restored
}

#[cfg(test)]
mod tests {
    use super::ParsedLabel;

    #[test]
    fn formulas_become_symbols() {
        for (typed, shown) in [
            (r"threshold $\tau$", "threshold τ"),
            ("$\tau \times \nu_{12}$", "τ × ν₁₂"),
            (r"$\Delta x^{-2}$", "Δx⁻²"),
            (
                r"$\frac{a}{b} c + \frac12^2 - \sqrt{2}x$",
                "(a/b) c + (1/2)² − (√2)x",
            ),
            (r"CO$_2$ in $\mathrm{kg}$", "CO₂ in kg"),
            (r"$U_{\text{f}}$ and $x_{ab}'$", "U_f and x_{ab}′"),
            (r"$\frac{1}{n+1} \le \sqrt{2}$", "1/(n+1) ≤ √2"),
            (r"$\hat{x}$ costs \$5 or \$x\$", "x\u{302} costs $5 or $x$"),
        ] {
            assert_eq!(ParsedLabel::parse(typed).plain(), shown);
        }
    }

    #[test]
    fn money_and_broken_formulas_stay_as_typed() {
        let deep = format!("${}x{}$", "{".repeat(9999), "}".repeat(9999));
        for text in [
            "from $5 to $10",
            "$5-$10",
            "US$/A$",
            "cost ($), price ($)",
            "$",
            "$$",
            "a$b$c",
            "$x_$",
            "${x$",
            "$x}$",
            r"$\alhpa$",
            "$5\n$6",
            &deep,
        ] {
            assert_eq!(ParsedLabel::parse(text).plain(), text);
        }
        let warning = ParsedLabel::parse("threshold \tau").warning().unwrap();
        assert_eq!(warning.hint.unwrap(), r"put it between dollars: `$\tau$`");
        let warning = ParsedLabel::parse(r"$\alhpa$").warning().unwrap();
        assert_eq!(warning.hint.unwrap(), r"did you mean `\alpha`?");
    }
}
