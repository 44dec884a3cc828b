//! Tests stk's own parsers by mutation fuzzing. Whatever the bytes, a parser
//! must give a result or an error, and never panic. A *mutant* is a sample of
//! valid input with a few random edits.
//!
//! `FUZZ_CASES=1000000 cargo test --lib fuzz` runs these tests at length.

use crate::base::stream::{Stream, StreamKey};

/// This many mutants are tried, unless `FUZZ_CASES` gives another number.
const DEFAULT_CASES: u64 = 2000;
/// A mutant is made by at most this many edits of its sample.
const MOST_EDITS: usize = 4;
/// A stretch that an edit copies from the sample has fewer bytes than this.
const COPY_LENGTH_BOUND: usize = 20;
/// Edits insert these fragments, which parsers tend to treat specially.
const DICTIONARY: &[&str] = &[
    "\"",
    "“",
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    ",",
    ";",
    "\n",
    "\r",
    "\t",
    " ",
    "\u{A0}",
    "−",
    "-",
    "/",
    "\\",
    ".",
    "..",
    "#",
    "//",
    "/*",
    "`",
    "${",
    "'",
    "0",
    "1e400",
    "1e-400",
    "99999999999999999999",
    "é",
    "\0",
    "=",
    "%",
    "sep=",
    " if ",
    " to ",
    " with ",
    "rhai {",
    "none",
];

/// Returns a mutant of `sample`. Each edit replaces a short stretch by a random
/// byte, by nothing, by a copy of some of the sample, or by a fragment from the
/// [`DICTIONARY`].
fn mutated(sample: &[u8], stream: &mut Stream) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..=stream.position(MOST_EDITS) {
        let at = stream.position(bytes.len() + 1);
        let end = bytes
            .len()
            .min(at + stream.position(3) * stream.position(8));
        let from = stream.position(sample.len());
        let insert = match stream.position(8) {
            0 => vec![stream.position(256) as u8],
            1 => Vec::new(),
            2 | 3 => {
                sample[from..sample.len().min(from + stream.position(COPY_LENGTH_BOUND))].to_vec()
            }
            _ => DICTIONARY[stream.position(DICTIONARY.len())].into(),
        };
        bytes.splice(at..end, insert);
    }
    bytes
}

/// Calls `accepts` on mutants of the samples, and names the case if it panics.
/// It must accept some of the mutants and refuse some, since otherwise the run
/// has tested little.
pub fn fuzz(samples: &[impl AsRef<[u8]>], mut accepts: impl FnMut(Vec<u8>, &mut Stream) -> bool) {
    let cases = std::env::var("FUZZ_CASES").map_or(DEFAULT_CASES, |cases| cases.parse().unwrap());
    let accepted = (0..cases).filter(|&case| {
        let stream = &mut Stream::new(StreamKey::of_seed(case, 0));
        let bytes = mutated(samples[case as usize % samples.len()].as_ref(), stream);
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            accepts(bytes.clone(), stream)
        }));
        outcome.unwrap_or_else(|_| panic!("case {case}: {:?}", String::from_utf8_lossy(&bytes)))
    });
    assert!((1..cases).contains(&(accepted.count() as u64)));
}
