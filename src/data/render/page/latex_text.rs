//! Writes any text as LaTeX that compiles in the default font encoding.
//!
//! A character becomes a command where LaTeX has one. Any other, such as 中 or
//! Ж, is kept, and gets a *stand-in*: a definition that prints its code, such
//! as `[U+4E2D]`, in a document that cannot set it.
//!
//! After changing what is written, run `cargo test pdflatex -- --ignored`,
//! which compiles every snapshot and thousands of awkward texts.

use std::collections::BTreeSet;

use unicode_normalization::UnicodeNormalization;

use crate::base::diagnostic::Diagnostic;
use crate::base::words::listed_briefly;
use crate::data::render::label::{Atom, LabelPiece, ParsedLabel, ScriptLevel, symbols};

/// Characters that are written in text as a command, with its name.
#[rustfmt::skip]
const COMMANDS: &[(char, &str)] = &[
    ('\\', "textbackslash"), ('~', "textasciitilde"), ('^', "textasciicircum"), ('`', "`"),
    ('<', "textless"), ('>', "textgreater"), ('|', "textbar"),
    ('ß', "ss"), ('æ', "ae"), ('Æ', "AE"), ('œ', "oe"), ('Œ', "OE"), ('ø', "o"), ('Ø', "O"),
    ('ł', "l"), ('Ł', "L"), ('ı', "i"), ('–', "textendash"), ('—', "textemdash"),
    ('‘', "textquoteleft"), ('’', "textquoteright"),
    ('“', "textquotedblleft"), ('”', "textquotedblright"), ('…', "dots"),
    ('˛', "UseTextAccent{T1}{\\k}"),
];
/// Characters that LaTeX has a command for, but stops at unless the encoding is
/// T1.
#[rustfmt::skip]
const T1_COMMANDS: &[(char, &str)] = &[
    ('ð', "dh"), ('Ð', "DH"), ('þ', "th"), ('Þ', "TH"), ('đ', "dj"), ('Đ', "DJ"),
    ('ŋ', "ng"), ('Ŋ', "NG"), ('«', "guillemotleft"), ('»', "guillemotright"),
    ('‹', "guilsinglleft"), ('›', "guilsinglright"), ('„', "quotedblbase"), ('‚', "quotesinglbase"),
];
/// Signs that every LaTeX since 2020 sets as they are.
const SIGNS: &str = "¡¢£¤¥¦§©ª®°¶º¼½¾¿‡‰€™№℃";
/// Greek letters that have no command, and the Latin ones that look the same.
const GREEK_HOMOGLYPHS: [&str; 2] = ["ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo"];

/// Defines `\stkStandIn`, which gives a character a stand-in only if neither
/// the engine nor the document has defined it.
const STAND_IN_MACRO: &str = r"\providecommand{\stkStandIn}[2]{\ifdefined\Umathchar\else
  \ifcsname u8:\detokenize{#1}\endcsname\else
  \expandafter\gdef\csname u8:\detokenize{#1}\endcsname{[U+#2]}\fi\fi}%
";

/// How a character is written.
enum LatexSpelling {
    Text(String),
    Formula(String),
    Script(ScriptLevel, char),
}

/// Writes the texts of one file, and keeps track of what was wrong with them.
#[derive(Default)]
pub struct LatexWriter {
    /// The characters so far that need a stand-in.
    lacking: BTreeSet<char>,
    formula_warning: Option<Diagnostic>,
}

impl LatexWriter {
    /// Writes a text in which dollars are only dollars.
    pub fn text(&mut self, text: &str) -> String {
        let mut output = SpellingJoiner::default();
        let mut characters = text.nfc().peekable();
        let mut before = ' ';
        while let Some(character) = characters.next() {
            let opens = before.is_whitespace() || "([{".contains(before);
            let is_minus =
                character == '-' && opens && characters.peek().is_some_and(char::is_ascii_digit);
            match character {
                _ if is_minus => output.push(LatexSpelling::Formula("-".into())),
                // A number stays in one formula with its sign.
                '0'..='9' | '.' | '/' if output.is_in_number() => {
                    output.push(LatexSpelling::Formula(character.into()))
                }
                // LaTeX would join two of these characters into one sign, so
                // `{}` parts them.
                '-' | '\'' | ',' if before == character => {
                    output.push(LatexSpelling::Text(format!("{{}}{character}")))
                }
                '"' => output.push(self.spelling(if opens { '“' } else { '”' })),
                _ => output.push(self.spelling(character)),
            }
            before = character;
        }
        output.finish()
    }

    /// Writes a text in which `$…$` is a formula.
    pub fn label(&mut self, text: &str) -> String {
        let label = ParsedLabel::parse(text);
        self.formula_warning = self.formula_warning.take().or_else(|| label.warning());
        let piece = |piece: &LabelPiece| match piece {
            LabelPiece::Prose(text) => self.text(text),
            LabelPiece::Formula(atoms) => match self.formula(atoms).trim() {
                // Two dollars with nothing between them would open a display.
                "" => String::new(),
                formula => format!("${formula}$"),
            },
        };
        label.pieces.iter().map(piece).collect()
    }

    pub fn caption(&mut self, text: &str) -> String {
        let caption = self.label(text);
        // The list of tables is set before any stand-in is defined, so it gets
        // a short caption with `?` for each character that needs one.
        match caption.replace(|character| self.lacking.contains(&character), "?") {
            short if short == caption => format!("\\caption{{{caption}}}\n"),
            short => format!("\\caption[{{{short}}}]{{{caption}}}\n"),
        }
    }

    fn formula(&mut self, atoms: &[Atom]) -> String {
        let (mut text, mut levels) = (String::new(), Vec::new());
        for atom in atoms {
            if !matches!(atom, Atom::Script(..) | Atom::Symbol('′' | ' ')) {
                levels.clear();
            }
            let mut script = |level: ScriptLevel, body: String| {
                // A second script at one level needs something to hang from.
                let base = if levels.contains(&level) { "{}" } else { "" };
                levels.push(level);
                format!("{base}{}{{{body}}}", level.sign())
            };
            let next = match atom {
                Atom::Script(level, atoms) => script(*level, self.formula(atoms)),
                Atom::Symbol('′') => script(ScriptLevel::Super, "\\prime".into()),
                Atom::Symbol(plain)
                    if plain.is_ascii_alphanumeric() || " +=<>()[]|/*,.:;!".contains(*plain) =>
                {
                    plain.to_string()
                }
                Atom::Symbol(symbol) => match self.spelling(*symbol) {
                    LatexSpelling::Formula(command) => command,
                    LatexSpelling::Text(_) | LatexSpelling::Script(..) => {
                        self.boxed(&symbol.to_string())
                    }
                },
                Atom::Upright(word) if word.chars().all(|c| c.is_ascii_alphanumeric()) => {
                    format!("\\mathrm{{{word}}}")
                }
                Atom::Fraction([above, below]) => format!(
                    "\\frac{{{}}}{{{}}}",
                    self.formula(above),
                    self.formula(below)
                ),
                Atom::Root(inside) => format!("\\sqrt{{{}}}", self.formula(inside)),
                Atom::Upright(words) => self.boxed(words),
                Atom::Accented(accent, atoms) => {
                    let name = accent.in_formula.unwrap_or("mathord");
                    format!("\\{name}{{{}}}", self.formula(atoms))
                }
            };
            // A letter right after a command would join its name.
            let ends_in_command = text
                .trim_end_matches(|c: char| c.is_ascii_alphabetic())
                .ends_with('\\');
            if ends_in_command && next.starts_with(|c: char| c.is_ascii_alphabetic()) {
                text.push(' ');
            }
            text += &next;
        }
        text
    }

    /// Writes text that stands inside a formula.
    fn boxed(&mut self, text: &str) -> String {
        format!("\\mbox{{{}}}", self.text(text))
    }

    fn spelling(&mut self, character: char) -> LatexSpelling {
        known(character).unwrap_or_else(|| {
            self.lacking.insert(character);
            LatexSpelling::Text(character.into())
        })
    }

    /// Returns the definitions of the stand-ins, which must come before the
    /// texts in the file.
    pub fn stand_ins(&self) -> String {
        let line = |&it: &char| format!("\\stkStandIn{{{it}}}{{{:04X}}}%\n", u32::from(it));
        let definition = if self.lacking.is_empty() {
            ""
        } else {
            STAND_IN_MACRO
        };
        self.lacking
            .iter()
            .map(line)
            .fold(definition.to_owned(), |text, line| text + line.as_str())
    }

    pub fn warnings(self) -> Vec<Diagnostic> {
        let lacking = self.lacking.first().map(|&first| {
            let message = format!(
                "plain pdflatex cannot set {}, and will print a code such as [U+{:04X}]",
                listed_briefly(&self.lacking, "or"),
                u32::from(first)
            );
            Diagnostic::unplaced(message).hint("the file keeps the text, for XeLaTeX, LuaLaTeX or a document that loads the alphabet")
        });
        lacking.into_iter().chain(self.formula_warning).collect()
    }
}

/// Returns how LaTeX writes a character, or `None` if it needs a stand-in.
fn known(character: char) -> Option<LatexSpelling> {
    let command_in = |table: &[(char, &'static str)]| {
        table
            .iter()
            .find(|entry| entry.0 == character)
            .map(|entry| entry.1)
    };
    Some(match character {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => LatexSpelling::Text(format!("\\{character}")),
        '\u{A0}' => LatexSpelling::Text("~".into()),
        '−' => LatexSpelling::Formula("-".into()),
        '′' => LatexSpelling::Script(ScriptLevel::Super, '′'),
        'µ' => return known('μ'),
        _ if character.is_control() || character.is_whitespace() => LatexSpelling::Text(" ".into()),
        _ if let Some(name) = command_in(COMMANDS) => LatexSpelling::Text(format!("\\{name}{{}}")),
        _ if character.is_ascii() || SIGNS.contains(character) => {
            LatexSpelling::Text(character.into())
        }
        _ if let Some(name) = command_in(T1_COMMANDS) => {
            LatexSpelling::Text(format!("\\UseTextSymbol{{T1}}{{\\{name}}}"))
        }
        _ if let Some(name) = symbols::name_of(character) => {
            LatexSpelling::Formula(format!("\\{name}"))
        }
        _ if let Some((level, full)) = ScriptLevel::of(character) => {
            LatexSpelling::Script(level, full)
        }
        _ if let Some(at) = GREEK_HOMOGLYPHS[0].chars().position(|it| it == character) => {
            LatexSpelling::Text(GREEK_HOMOGLYPHS[1][at..=at].into())
        }
        _ => return accented(character),
    })
}

/// Spells a character that decomposes into a known letter and known accents.
fn accented(character: char) -> Option<LatexSpelling> {
    let mut parts = character.nfd();
    let letter = parts.next().filter(|&letter| letter != character)?;
    parts.try_fold(known(letter)?, |spelling, mark| {
        let accent = symbols::ACCENTS.iter().find(|accent| accent.mark == mark)?;
        match spelling {
            LatexSpelling::Text(text) => Some(LatexSpelling::Text(format!(
                "\\{}{{{text}}}",
                accent.in_text
            ))),
            LatexSpelling::Formula(text) => Some(LatexSpelling::Formula(format!(
                "\\{}{{{text}}}",
                accent.in_formula?
            ))),
            LatexSpelling::Script(..) => None,
        }
    })
}

/// Joins spellings, with one pair of dollars round each run of symbols.
#[derive(Default)]
struct SpellingJoiner {
    text: String,
    is_in_formula: bool,
    open_script: Option<ScriptLevel>,
}

impl SpellingJoiner {
    fn is_in_number(&self) -> bool {
        let ends_number = |last: char| last.is_ascii_digit() || "-./".contains(last);
        self.is_in_formula && self.open_script.is_none() && self.text.ends_with(ends_number)
    }

    fn push(&mut self, spelling: LatexSpelling) {
        let (is_formula, level, text) = match spelling {
            LatexSpelling::Text(text) => (false, None, text),
            LatexSpelling::Formula(text) => (true, None, text),
            LatexSpelling::Script(level, '−') => (true, Some(level), "-".into()),
            LatexSpelling::Script(level, '′') => (true, Some(level), "\\prime".into()),
            LatexSpelling::Script(level, full) => (true, Some(level), full.into()),
        };
        if self.open_script.is_some() && self.open_script != level {
            self.text += if level.is_some() { "}{}" } else { "}" };
        }
        if self.is_in_formula != is_formula {
            self.text.push('$');
        }
        if let Some(level) = level.filter(|_| self.open_script != level) {
            self.text.extend([level.sign(), '{']);
        }
        (self.is_in_formula, self.open_script) = (is_formula, level);
        self.text += &text;
    }

    fn finish(mut self) -> String {
        self.push(LatexSpelling::Text(String::new()));
        self.text
    }
}
