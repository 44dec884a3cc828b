//! Writes numbers, lists and records as text that reads back equal, and reads
//! that text.
//!
//! Data files hold plain decimals, and 1/3 has none. But an exact number equals
//! the float that it rounds to. So a decimal of more than 15 digits, which
//! nobody types, is read as a float, and whatever was rounded is written with
//! at least 16. For example, 1/3 is written as `0.3333333333333333`, which
//! reads back as the float that equals 1/3.

use crate::base::limits;
use crate::base::text::{is_word_part, quoted, unescaped};
use crate::data::value::{List, Numbers, Record, Style, Value};
use crate::theory::number::Number;

/// A decimal of at most this many significant digits is read exactly.
const MOST_TYPED_DIGITS: usize = 15;

/// Counts the digits before any exponent, without leading zeros. If all the
/// digits are zeros, they all count.
fn significant_digits(text: &str) -> usize {
    let mantissa = text.bytes().take_while(|byte| !matches!(byte, b'e' | b'E'));
    let digits = mantissa.filter(u8::is_ascii_digit);
    match digits.clone().skip_while(|&digit| digit == b'0').count() {
        0 => digits.count(),
        significant => significant,
    }
}

/// Returns the number that `text` stands for: a float if it is a decimal too
/// long to have been typed, and otherwise `exact`. `exact` is the exact value
/// of `text`, whose decimal mark is `decimal`.
pub fn as_written(exact: Number, text: &str, decimal: char) -> Number {
    let is_rounded = text.len() > MOST_TYPED_DIGITS
        && significant_digits(text) > MOST_TYPED_DIGITS
        && text.contains([decimal, 'e', 'E'])
        && !text.contains('/');
    match is_rounded.then(|| Number::float(exact.to_f64())) {
        Some(Ok(float)) => float,
        _ => exact,
    }
}

pub fn read_number(text: &str) -> Option<Number> {
    Some(as_written(Number::parse(text).ok()?, text, '.'))
}

/// Writes a number as [`Number::plain`] does. If that would read back as
/// another exact number, zeros are added until it reads as a float.
pub fn write_number(number: &Number) -> String {
    let text = number.plain();
    if !number.is_exact() || read_number(&text).is_none_or(|back| back == *number) {
        return text;
    }
    let (mantissa, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    let point = if mantissa.contains('.') { "" } else { "." };
    let missing = (MOST_TYPED_DIGITS + 1).saturating_sub(significant_digits(mantissa));
    format!("{mantissa}{point}{}{exponent}", "0".repeat(missing.max(1)))
}

/// Writes a value on one line. A table is written as the list of its rows.
pub fn write(value: &Value) -> String {
    let list = |items: Vec<String>| format!("[{}]", items.join(", "));
    let record = |fields: &mut dyn Iterator<Item = (&str, &Value)>| {
        let fields = fields.map(|(name, value)| match name {
            _ if !name.is_empty() && name.chars().all(is_word_part) => {
                format!("{name}: {}", write(value))
            }
            _ => format!("{}: {}", quoted(name), write(value)),
        });
        format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
    };
    match value {
        Value::Number(number) => write_number(number),
        Value::List(items) => list(items.iter().map(write).collect()),
        Value::Record(own) => {
            record(&mut own.fields().iter().map(|(name, value)| (&**name, value)))
        }
        Value::Table(table) => {
            let names = || table.columns().iter().map(|name| &**name);
            list(
                table
                    .rows()
                    .iter()
                    .map(|row| record(&mut names().zip(row)))
                    .collect(),
            )
        }
        _ => value.describe(Style::whole(Numbers::Plain)),
    }
}

/// Reads what [`write()`] writes, with `number` to parse each number. It
/// returns `None` unless the whole text is one value.
pub fn read(text: &str, number: fn(&str) -> Option<Number>) -> Option<Value> {
    let mut parser = Parser { rest: text, number };
    parser.value(0).filter(|_| parser.rest.trim().is_empty())
}

struct Parser<'a> {
    rest: &'a str,
    number: fn(&str) -> Option<Number>,
}

impl<'a> Parser<'a> {
    /// Consumes `mark` if it is next after any blanks, and returns whether it
    /// was.
    fn skip(&mut self, mark: char) -> bool {
        let after = self.rest.trim_start().strip_prefix(mark);
        after.map(|after| self.rest = after).is_some()
    }

    /// Consumes the text up to the next comma, colon or closing bracket.
    fn word(&mut self) -> &'a str {
        let end = self
            .rest
            .find([',', ':', ']', '}'])
            .unwrap_or(self.rest.len());
        let word;
        (word, self.rest) = self.rest.split_at(end);
        word.trim()
    }

    fn value(&mut self, depth: usize) -> Option<Value> {
        limits::NESTING.check(depth).ok()?;
        if self.skip('"') {
            return Some(self.text()?.as_str().into());
        }
        if self.skip('[') {
            let mut list = List::EMPTY;
            self.items(']', |parser| list.push(parser.value(depth + 1)?).ok())?;
            return Some(list.into());
        }
        if self.skip('{') {
            let mut fields = Vec::new();
            self.items('}', |parser| {
                let name = match parser.skip('"') {
                    true => parser.text()?.into(),
                    false => parser.word().into(),
                };
                parser.skip(':').then_some(())?;
                fields.push((name, parser.value(depth + 1)?));
                Some(())
            })?;
            return Some(Record::checked(fields).ok()?.into());
        }
        Some(match self.word() {
            "none" => Value::None,
            "true" => true.into(),
            "false" => false.into(),
            word => (self.number)(word)?.into(),
        })
    }

    /// Reads items with commas between them, up to and including `end`.
    fn items(&mut self, end: char, mut item: impl FnMut(&mut Self) -> Option<()>) -> Option<()> {
        if self.skip(end) {
            return Some(());
        }
        item(self)?;
        while self.skip(',') {
            item(self)?;
        }
        self.skip(end).then_some(())
    }

    /// Reads a text whose opening quote has been consumed. It undoes the
    /// escapes of [`quoted`].
    fn text(&mut self) -> Option<String> {
        let (mut text, mut characters) = (String::new(), self.rest.chars());
        loop {
            text.push(match characters.next()? {
                '"' => break,
                '\\' => unescaped(&mut characters)?,
                plain => plain,
            });
        }
        self.rest = characters.as_str();
        Some(text)
    }
}
