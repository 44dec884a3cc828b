//! Parses what stands between a label's dollars, by recursive descent.

use super::symbols::{self, Accent};

/// A formula that nests deeper than this is unreadable, so that no label can
/// overflow the stack.
const DEEPEST_NESTING: usize = 12;

/// One element of a formula.
#[derive(Clone)]
pub enum Atom {
    /// A character, which is set in italics if it is a letter that LaTeX would
    /// slant.
    Symbol(char),
    Upright(String),
    /// A subscript or a superscript of whatever comes before it.
    Script(ScriptLevel, Vec<Atom>),
    Accented(&'static Accent, Vec<Atom>),
    /// A numerator and a denominator.
    Fraction([Vec<Atom>; 2]),
    Root(Vec<Atom>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ScriptLevel {
    Sub,
    Super,
}

pub enum Unreadable {
    /// The formula has a command of this name, which is not known.
    Command(String),
    /// The formula has a brace without its mate, lacks an argument, or nests
    /// too deeply.
    Structure,
}

type Read = Result<Vec<Atom>, Unreadable>;

pub fn parse(source: &str) -> Read {
    let mut parser = FormulaParser {
        rest: source,
        depth: 0,
    };
    let atoms = parser.sequence()?;
    match parser.rest {
        "" => Ok(atoms),
        _ => Err(Unreadable::Structure),
    }
}

struct FormulaParser<'a> {
    rest: &'a str,
    depth: usize,
}

impl FormulaParser<'_> {
    fn next(&mut self) -> Result<char, Unreadable> {
        let mut characters = self.rest.chars();
        let next = characters.next().ok_or(Unreadable::Structure)?;
        self.rest = characters.as_str();
        Ok(next)
    }

    /// Reads items up to a closing brace or the end.
    fn sequence(&mut self) -> Read {
        let mut atoms = Vec::new();
        while !self.rest.is_empty() && !self.rest.starts_with('}') {
            atoms.extend(self.item()?);
        }
        Ok(atoms)
    }

    fn argument(&mut self) -> Read {
        self.rest = self.rest.trim_start();
        self.item()
    }

    fn item(&mut self) -> Read {
        self.depth += 1;
        let atoms = match self.next()? {
            _ if self.depth > DEEPEST_NESTING => return Err(Unreadable::Structure),
            '}' => return Err(Unreadable::Structure),
            '{' => {
                let group = self.sequence()?;
                self.next()?;
                group
            }
            '_' => vec![Atom::Script(ScriptLevel::Sub, self.argument()?)],
            '^' => vec![Atom::Script(ScriptLevel::Super, self.argument()?)],
            '\\' => self.command()?,
            '-' => vec![Atom::Symbol('−')],
            '\'' => vec![Atom::Symbol('′')],
            '~' => vec![Atom::Upright(" ".into())],
            other => vec![Atom::Symbol(other)],
        };
        self.depth -= 1;
        Ok(atoms)
    }

    /// Reads a command whose backslash has been read.
    fn command(&mut self) -> Read {
        let after = (self.rest).trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let name = &self.rest[..self.rest.len() - after.len()];
        self.rest = after;
        if name.is_empty() {
            return Ok(match self.next()? {
                ',' | ';' | ':' | ' ' => vec![Atom::Upright(" ".into())],
                '!' => Vec::new(),
                '|' => vec![Atom::Symbol('‖')],
                escaped => vec![Atom::Symbol(escaped)],
            });
        }
        if let Some(symbol) = symbols::named(name) {
            // The blank in `\Delta x` only ends the name.
            let next = after.trim_start();
            if symbol.is_alphabetic() && next.starts_with(char::is_alphanumeric) {
                self.rest = next;
            }
            return Ok(vec![Atom::Symbol(symbol)]);
        }
        Ok(match name {
            "text" | "textrm" => vec![Atom::Upright(self.words()?)],
            "mathrm" | "operatorname" => self.argument()?.into_iter().map(upright).collect(),
            "mathit" => self.argument()?,
            "left" | "right" => Vec::new(),
            "sqrt" if !after.starts_with('[') => vec![Atom::Root(self.argument()?)],
            "sqrt" => return Err(Unreadable::Command("sqrt[…]".into())),
            "frac" => vec![Atom::Fraction([self.argument()?, self.argument()?])],
            _ if symbols::FUNCTIONS.contains(&name) => vec![Atom::Upright(name.into())],
            _ => match symbols::ACCENTS
                .iter()
                .find(|it| it.in_formula == Some(name))
            {
                Some(accent) => vec![Atom::Accented(accent, self.argument()?)],
                None => return Err(Unreadable::Command(name.into())),
            },
        })
    }

    /// Reads plain text in braces.
    fn words(&mut self) -> Result<String, Unreadable> {
        let opened = self.rest.trim_start().strip_prefix('{');
        let (words, rest) = opened
            .and_then(|it| it.split_once('}'))
            .ok_or(Unreadable::Structure)?;
        self.rest = rest;
        Ok(words.into())
    }
}

fn upright(atom: Atom) -> Atom {
    match atom {
        Atom::Symbol(letter) => Atom::Upright(letter.into()),
        other => other,
    }
}

impl ScriptLevel {
    pub fn sign(self) -> char {
        match self {
            Self::Sub => '_',
            Self::Super => '^',
        }
    }

    /// Returns pairs of a full-sized character and Unicode's small form of it
    /// at this level.
    fn pairs(self) -> impl Iterator<Item = (char, char)> {
        let small = match self {
            Self::Sub => "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎",
            Self::Super => "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾",
        };
        "0123456789+−=()".chars().zip(small.chars())
    }

    /// Returns Unicode's small form of `character` at this level, if it has
    /// one.
    pub fn small(self, character: char) -> Option<char> {
        self.pairs()
            .find(|pair| pair.0 == character)
            .map(|pair| pair.1)
    }

    /// Returns the level and the full-sized form of a small character. For
    /// example, `²` is a 2 at the upper level.
    pub fn of(small: char) -> Option<(Self, char)> {
        [Self::Sub, Self::Super].into_iter().find_map(|level| {
            let pair = level.pairs().find(|pair| pair.1 == small)?;
            Some((level, pair.0))
        })
    }
}
