//! Decodes a file's bytes to text. Every text file is decoded here.

pub use encoding_rs::Encoding;
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FileProblem;
use crate::base::words::shortened;

/// UTF-16 with no byte-order mark is recognised from this many first bytes.
const UTF16_SAMPLE_BYTES: usize = 400;
/// In UTF-16, more than one in this many of those bytes must be a zero in the
/// high half of a code unit, as every ASCII character has.
const BYTES_PER_HIGH_ZERO: usize = 4;
/// In UTF-16, fewer than one in this many may be a zero in the low half.
const BYTES_PER_LOW_ZERO: usize = 8;
/// An error quotes at most this many characters of a misread word.
const MOST_QUOTED_CHARACTERS: usize = 20;

/// Returns the encoding with this name. Some other common names are accepted
/// beside the web's, such as Python's `utf-8-sig`.
pub fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let name = name.to_lowercase().replace('_', "-");
    let name = match name.as_str() {
        "utf-8-sig" => "utf-8",
        "latin-1" | "ansi" => "latin1",
        "mac-roman" | "macroman" => "macintosh",
        "shift-jis" | "cp932" => "shift_jis",
        other => other,
    };
    Encoding::for_label_no_replacement(name.as_bytes())
}

/// Decodes `bytes` by their byte-order mark, or else by the `declared`
/// encoding. With neither, it tries UTF-16 if the zero bytes suggest it, then
/// UTF-8, and then Windows-1252.
pub fn decode(bytes: Vec<u8>, declared: Option<&'static Encoding>) -> Result<String, FileProblem> {
    let (encoding, skip) = match Encoding::for_bom(&bytes) {
        Some((encoding, length)) => (Some(encoding), length),
        None => (declared.or_else(|| unmarked_utf16(&bytes)), 0),
    };
    let text = match encoding {
        Some(encoding) => {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[skip..]);
            text.ok_or(FileProblem::WrongEncoding(encoding.name()))?
                .into_owned()
        }
        None if bytes.contains(&0) => return Err(FileProblem::Binary),
        None => String::from_utf8(bytes).or_else(|error| decode_western(error.as_bytes()))?,
    };
    // DOS ended text files with Ctrl-Z.
    Ok(if text.ends_with('\u{1A}') {
        text.trim_end_matches('\u{1A}').to_owned()
    } else {
        text
    })
}

/// Recognises UTF-16 that has no byte-order mark, by a zero in every other byte
/// of its ASCII characters.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(UTF16_SAMPLE_BYTES)];
    let zeros = |offset| {
        start
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(offset, _)| {
            zeros(offset) * BYTES_PER_HIGH_ZERO > start.len()
                && zeros(1 - offset) * BYTES_PER_LOW_ZERO < start.len()
        })
        .map(|found| found.1)
}

/// Decodes Windows-1252, and fails if the result does not look like Western
/// European text.
///
/// Such text has its accents among plain letters. Three characters in a row
/// that are not ASCII suggest another script, and a symbol inside a word
/// suggests another code page. Either would be misread.
fn decode_western(bytes: &[u8]) -> Result<String, FileProblem> {
    let text = WINDOWS_1252
        .decode_without_bom_handling(bytes)
        .0
        .into_owned();
    let looks_misread = |word: &&str| {
        let letters: Vec<char> = word.chars().collect();
        let is_non_ascii = |c: &char| !c.is_ascii() && !c.is_whitespace();
        // Unicode counts ƒ and ˆ as letters, but Western words do not use them.
        // The symbols in the second list can stand between letters.
        let is_unusual_symbol = |c: &char| {
            is_non_ascii(c)
                && (!c.is_alphabetic() || matches!(c, 'ƒ' | 'ˆ'))
                && !"’‘´·–—…°×€".contains(*c)
        };
        letters.iter().any(|c| is_non_ascii(c) && c.is_control())
            || letters.windows(3).any(|run| {
                run.iter().all(is_non_ascii)
                    || is_unusual_symbol(&run[1])
                        && run[0].is_alphabetic()
                        && run[2].is_alphabetic()
            })
    };
    for (line, content) in (1..)
        .zip(text.lines())
        .filter(|(_, content)| !content.is_ascii())
    {
        if let Some(word) = content.split([' ', ',', ';', '\t']).find(looks_misread) {
            return Err(FileProblem::UnknownEncoding {
                line,
                sample: shortened(word, MOST_QUOTED_CHARACTERS),
            });
        }
    }
    Ok(text)
}
