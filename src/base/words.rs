//! Small pieces of English for messages.

/// The candidate that `word` is most likely a slip for, if one is close.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = shortened(word, 60).to_lowercase();
    let length = word.chars().count();
    candidates
        .into_iter()
        .filter_map(|candidate| {
            let lower = shortened(candidate, 60).to_lowercase();
            let distance = strsim::damerau_levenshtein(&word, &lower);
            // Another first letter makes a short word another word, as `sin`
            // and `min` are, unless two letters have changed places.
            let starts_alike = word.chars().next() == lower.chars().next()
                || lower.chars().all(|letter| word.contains(letter)) && lower.len() == word.len();
            let is_close = distance <= (length / 3).min(3) && (length > 4 || starts_alike);
            let is_part = length >= 4
                && (lower.starts_with(&word) || lower.split('_').any(|part| part == word));
            (is_close || is_part).then_some((distance, candidate))
        })
        .min()
        .map(|(_, candidate)| candidate)
}

/// "did you mean …?" if a candidate is near, and otherwise the list of them,
/// introduced as `plural`.
pub fn suggestion(word: &str, plural: &str, candidates: &[impl AsRef<str>]) -> String {
    let names = candidates.iter().map(AsRef::as_ref);
    match nearest(word, names.clone()) {
        Some(name) => format!("did you mean `{name}`?"),
        None if candidates.is_empty() => format!("there are no {plural}"),
        None => format!(
            "the {plural} are {}",
            listed(names.take(30).map(|name| format!("`{name}`")), "and")
        ),
    }
}

/// "a, b and c".
pub fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// As [`listed`], in backticks, with "others" for all but the first few.
pub fn some_of(
    items: impl IntoIterator<Item = impl std::fmt::Display>,
    conjunction: &str,
) -> String {
    const MOST_NAMED_ITEMS: usize = 6;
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

/// "1 row", "2,000 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(count as u64),
        if count == 1 { "" } else { "s" }
    )
}

pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// "3 × 4".
pub fn dimensions(sizes: impl IntoIterator<Item = usize>) -> String {
    sizes
        .into_iter()
        .map(|size| size.to_string())
        .collect::<Vec<_>>()
        .join(" × ")
}

pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// One paragraph, broken between words to fit. Its first line starts with
/// `lead`, and the others with as many blanks.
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
