//! Writes a formula on one line, as a plot or a terminal must set it.

use super::formula::Atom;

/// Returns the atom `at`, spelt out with `/` or `√` if it is a fraction or a
/// root. It gets the brackets that keep its meaning: `\frac{a}{b}c` is (a/b)c.
pub fn spelt_out(atoms: &[Atom], at: usize) -> Vec<Atom> {
    let is_blank = |atom: &&Atom| matches!(atom, Atom::Symbol(' '));
    let before = atoms[..at].iter().rev().find(|atom| !is_blank(atom));
    let after = atoms[at + 1..].iter().find(|atom| !is_blank(atom));
    let binds = |atom: Option<&Atom>, signs: &str| match atom {
        Some(Atom::Symbol(symbol)) => symbol.is_alphanumeric() || signs.contains(*symbol),
        other => other.is_some(),
    };
    match &atoms[at] {
        Atom::Fraction([above, below]) => {
            let line = [operand(above), vec![Atom::Symbol('/')], operand(below)].concat();
            bracketed(line, binds(before, "/)") || binds(after, "/("))
        }
        Atom::Root(inside) => {
            let line = [vec![Atom::Symbol('√')], operand(inside)].concat();
            bracketed(line, binds(after, "("))
        }
        other => vec![other.clone()],
    }
}

/// Returns the operand of a `/` or a `√`, in brackets unless it is a number or
/// one atom with its scripts. A fraction always gets brackets.
fn operand(atoms: &[Atom]) -> Vec<Atom> {
    let is_digit = |atom: &Atom| matches!(atom, Atom::Symbol('0'..='9' | '.'));
    let is_simple = match atoms {
        [Atom::Fraction(_), ..] => false,
        [_, rest @ ..] => rest.iter().all(|atom| matches!(atom, Atom::Script(..))),
        [] => true,
    };
    bracketed(atoms.to_vec(), !is_simple && !atoms.iter().all(is_digit))
}

fn bracketed(atoms: Vec<Atom>, is_needed: bool) -> Vec<Atom> {
    match is_needed {
        true => [vec![Atom::Symbol('(')], atoms, vec![Atom::Symbol(')')]].concat(),
        false => atoms,
    }
}

/// Writes a formula in plain Unicode. A script keeps its `_` or `^` unless all
/// its characters have small forms.
pub fn plain(atoms: &[Atom]) -> String {
    let atom = |(at, atom): (usize, &Atom)| match atom {
        Atom::Symbol(symbol) => symbol.to_string(),
        Atom::Upright(text) => text.clone(),
        Atom::Accented(accent, atoms) => format!("{}{}", plain(atoms), accent.mark),
        Atom::Fraction(_) | Atom::Root(_) => plain(&spelt_out(atoms, at)),
        Atom::Script(level, atoms) => {
            let (text, sign) = (plain(atoms), level.sign());
            let small = text.chars().map(|character| level.small(character));
            match small.collect::<Option<String>>() {
                Some(small) => small,
                None if text.chars().count() == 1 => format!("{sign}{text}"),
                None => format!("{sign}{{{text}}}"),
            }
        }
    };
    atoms.iter().enumerate().map(atom).collect()
}
