//! Builds small pieces of English for messages: suggestions, lists and counts.

/// Words are cut to this many characters before they are compared, since the
/// edit distance takes time in proportion to the product of their lengths.
const LONGEST_COMPARED: usize = 60;
/// A misspelling may have one edit for every so many of its characters.
const CHARACTERS_PER_EDIT: usize = 3;
/// A misspelling has at most this many edits, however long it is.
const MOST_EDITS: usize = 3;
/// A word of up to this many characters is short, and must start as its
/// candidate does.
const LONGEST_SHORT_WORD: usize = 4;
/// A word needs this many characters to be taken for a part of a candidate.
const SHORTEST_PART: usize = 4;
/// [`suggestion`] lists at most this many candidates.
const MOST_LISTED_CANDIDATES: usize = 30;
/// [`listed_briefly`] names at most this many items.
const MOST_NAMED_ITEMS: usize = 6;

/// Returns the candidate that `word` is most likely a misspelling or a part of,
/// if there is one. Case is ignored.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = shortened(word, LONGEST_COMPARED).to_lowercase();
    let length = word.chars().count();
    candidates
        .into_iter()
        .filter_map(|candidate| {
            let lower = shortened(candidate, LONGEST_COMPARED).to_lowercase();
            let distance = strsim::damerau_levenshtein(&word, &lower);
            // A short word with another first letter is another word, as `sin`
            // and `min` are, unless its letters have only changed places.
            let starts_alike = word.chars().next() == lower.chars().next()
                || lower.chars().all(|letter| word.contains(letter)) && lower.len() == word.len();
            let is_close = distance <= (length / CHARACTERS_PER_EDIT).min(MOST_EDITS)
                && (length > LONGEST_SHORT_WORD || starts_alike);
            let is_part = length >= SHORTEST_PART
                && (lower.starts_with(&word) || lower.split('_').any(|part| part == word));
            (is_close || is_part).then_some((distance, candidate))
        })
        .min()
        .map(|(_, candidate)| candidate)
}

/// Returns "did you mean …?" if a candidate is near `word`. Otherwise it lists
/// the candidates, which it calls `plural`.
pub fn suggestion(word: &str, plural: &str, candidates: &[impl AsRef<str>]) -> String {
    let names = candidates.iter().map(AsRef::as_ref);
    match nearest(word, names.clone()) {
        Some(name) => format!("did you mean `{name}`?"),
        None if candidates.is_empty() => format!("there are no {plural}"),
        None => format!(
            "the {plural} are {}",
            listed(
                names
                    .take(MOST_LISTED_CANDIDATES)
                    .map(|name| format!("`{name}`")),
                "and"
            )
        ),
    }
}

/// Joins the items as in "a, b and c".
pub fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Joins the items as [`listed`] does, each in backticks. All but the first few
/// are replaced by "others".
pub fn listed_briefly(
    items: impl IntoIterator<Item = impl std::fmt::Display>,
    conjunction: &str,
) -> String {
    let name = |(at, item)| {
        if at < MOST_NAMED_ITEMS {
            format!("`{item}`")
        } else {
            "others".into()
        }
    };
    listed(
        items
            .into_iter()
            .enumerate()
            .take(MOST_NAMED_ITEMS + 1)
            .map(name),
        conjunction,
    )
}

/// Writes a count with its noun, as in "1 row" and "2,000 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        with_separators(count as u64),
        if count == 1 { "" } else { "s" }
    )
}

/// Writes a number with commas between its thousands.
pub fn with_separators(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", with_separators(number / 1000), number % 1000),
    }
}

/// Writes sizes as in "3 × 4".
pub fn dimensions(sizes: impl IntoIterator<Item = usize>) -> String {
    sizes
        .into_iter()
        .map(|size| size.to_string())
        .collect::<Vec<_>>()
        .join(" × ")
}

/// Cuts `text` to `most` characters, and adds "…" if any were lost.
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Breaks one paragraph between words to fit `width`. Its first line starts
/// with `lead`, and the others start with as many blanks.
pub fn wrapped(lead: &str, text: &str, width: usize) -> String {
    let indent = " ".repeat(lead.chars().count());
    let options = textwrap::Options::new(width)
        .initial_indent(lead)
        .subsequent_indent(&indent)
        .word_separator(textwrap::WordSeparator::AsciiSpace)
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit)
        .break_words(false);
    textwrap::fill(text, options) + "\n"
}
