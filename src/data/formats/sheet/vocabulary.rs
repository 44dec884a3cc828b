//! The words by which people mark the parts of a sheet that are not payoffs.

/// A text of at least this many words is taken for a sentence. With fewer,
/// names such as `stay at home` would be too.
const SENTENCE_WORDS: usize = 4;

fn is_among(text: &str, words: &[&str]) -> bool {
    let text = text.trim().trim_end_matches([':', '.']).to_lowercase();
    words.iter().any(|word| {
        text.strip_prefix(word)
            .is_some_and(|rest| rest.is_empty() || rest == "s")
    })
}

/// What is written where the header meets the labels, and never as an action.
pub fn is_corner_name(text: &str) -> bool {
    let names = [
        "leader", "action", "strategy", "row", "player", "payoff", "name", "label",
    ];
    text.contains('\\')
        || is_index_name(text)
        || text
            .split('/')
            .next()
            .is_some_and(|first| is_among(first, &names))
}

/// The heading of a column that numbers the rows.
pub fn is_index_name(text: &str) -> bool {
    is_among(text, &["#", "index"]) || text.to_lowercase().starts_with("unnamed:")
}

/// The heading of labels that may look like numbers.
pub fn is_scale_name(text: &str) -> bool {
    is_among(
        text,
        &[
            "date", "day", "month", "time", "price", "quantity", "budget", "size",
        ],
    )
}

pub fn is_notes_name(text: &str) -> bool {
    is_among(
        text,
        &[
            "note",
            "comment",
            "remark",
            "description",
            "source",
            "bemerkung",
            "kommentar",
            "notiz",
            "commentaire",
        ],
    )
}

/// The label of a row of units.
pub fn is_units_name(text: &str) -> bool {
    is_among(text, &["unit", "currency", "in", "einheit", "unité"]) || text.starts_with(['(', '['])
}

pub fn is_unit(text: &str) -> bool {
    let is_code = text.len() == 3
        && text.bytes().all(|byte| byte.is_ascii_uppercase())
        && !text.starts_with("TB");
    is_code
        || text.starts_with(['(', '['])
        || text.starts_with("in ")
        || text.contains(['$', '€', '£', '¥', '%'])
        || is_among(
            text,
            &[
                "point", "pt", "util", "unit", "dollar", "euro", "pound", "kg", "hour", "payoff",
            ],
        )
}

pub fn is_total_name(text: &str) -> bool {
    is_among(
        text,
        &[
            "total",
            "grand total",
            "sum",
            "summe",
            "gesamt",
            "somme",
            "totaal",
        ],
    )
}

/// What pandas calls its margins. It is also a natural name for an action.
pub fn is_margin_name(text: &str) -> bool {
    is_among(text, &["all"])
}

pub fn is_statistic_name(text: &str) -> bool {
    is_among(
        text,
        &[
            "mean",
            "average",
            "avg",
            "min",
            "minimum",
            "max",
            "maximum",
            "row min",
            "col max",
            "column max",
        ],
    )
}

/// A remark that announces itself, as no action's name would.
pub fn is_footnote(text: &str) -> bool {
    let words: Vec<&str> = text.split_whitespace().collect();
    // `Acme Inc.` and `n.a.` end no sentence.
    let has_full_stop = words.len() > 2
        && words
            .last()
            .and_then(|last| last.strip_suffix('.'))
            .is_some_and(|last| !last.contains('.'));
    text.starts_with(['*', '(', '©']) || has_full_stop || is_introduced(text)
}

/// `Source: our survey`, but not `Source A`, which is a name.
pub fn is_introduced(text: &str) -> bool {
    let first = text.split([' ', ':']).next().unwrap_or_default();
    let openers = [
        "generated",
        "exported",
        "created",
        "prepared",
        "printed",
        "quelle",
    ];
    is_notes_name(first) && text.contains(':')
        || is_among(first, &openers) && text.split_whitespace().count() > 1
}

/// A line that speaks of the table, and so is no action in it.
pub fn is_title(text: &str) -> bool {
    text.split_whitespace().any(|word| {
        is_among(
            word,
            &["payoff", "matrix", "game", "table", "utility", "utilities"],
        )
    })
}

/// Written for a number that is not known yet, though it could also be a name.
pub fn is_placeholder(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| "-–—.…?".contains(c))
        || is_among(
            text,
            &["tbc", "tba", "n.a", "n.d", "missing", "unknown", "pending"],
        )
}

/// Running text, though a long name could look the same.
pub fn is_sentence(text: &str) -> bool {
    is_footnote(text) || text.contains(": ") || text.split_whitespace().count() >= SENTENCE_WORDS
}
