//! Hints for habits from Python, R and MATLAB: what those languages write, and
//! how stk says it.
//!
//! To answer another habit, add it to `NAMES`, `OPTIONS` or [`for_syntax`].

use super::scanner::{Token, TokenKind};

const LOOPS: &str = "a loop is written `[f(x) for x in xs]` or `experiment { sweep x in xs … }`; \
                     to change variables, use `rhai { … }`";
const NO_MODULES: &str =
    "stk's functions need no import or prefix; `:help functions` in the REPL lists them";

/// The keywords that take an `in`. After none of them, an `in` is probably
/// Python's test of membership.
const BINDERS: [&str; 3] = ["for", "sweep", "actions"];

/// The words with which papers and modelling languages start a constraint.
const CONSTRAINT_WORDS: [&str; 9] = [
    "where",
    "s.t",
    "st",
    "such",
    "subject",
    "subject_to",
    "constraint",
    "constraints",
    "require",
];

/// Other languages' names, in groups that share a hint.
const NAMES: &[(&[&str], &str)] = &[
    (
        &["inf", "Inf", "infinity", "Infinity"],
        "every number is finite; for a bound or a penalty, give a large one such as `1e6`",
    ),
    (
        &["exit", "quit"],
        "to leave the REPL, write `:quit`; a script ends at its last line",
    ),
    (
        &["log"],
        "write `ln(x)` for the natural logarithm, or `log2` or `log10`",
    ),
    (
        &["range", "arange", "seq"],
        "write `1 to 5` or `0 to 1 step 0.25`; both ends are included",
    ),
    (
        &[
            "np",
            "numpy",
            "pd",
            "pandas",
            "math",
            "scipy",
            "plt",
            "itertools",
        ],
        NO_MODULES,
    ),
    (&["array", "list", "c"], "write a list as `[1, 2, 3]`"),
    (&["zeros", "ones"], "write `[0 for i in 1 to n]`"),
    (
        &["sorted", "sort_values"],
        "write `sort(xs)`, or `sort(t, by: \"column\")`",
    ),
    (
        &["argsort"],
        "write `sort(0 to len(xs) - 1, by: i => xs[i])`",
    ),
    (&["reversed"], "write `reverse(xs)`"),
    (&["length", "size", "shape", "nrow"], "write `len(xs)`"),
    (
        &["append", "extend", "rbind"],
        "write `concat(xs, [x])`, which gives a new list",
    ),
    (&["index"], "write `position(xs, x)`"),
    (&["zip"], "write `transpose([xs, ys])` for the pairs"),
    (
        &["enumerate"],
        "write `[[i, xs[i]] for i in 0 to len(xs) - 1]`",
    ),
    (&["combinations"], "write `subsets(xs, k)`"),
    (&["T"], "write `transpose(A)`"),
    (
        &[
            "fminbnd",
            "fmincon",
            "fminsearch",
            "minimize_scalar",
            "optim",
            "optimize",
        ],
        "write `minimize(f, low, high)` or `maximize(f, low, high)`",
    ),
    (&["matmul"], "write `dot(A, B)`"),
    (&["clip"], "write `clamp(x, low, high)`"),
    (&["pow"], "write `x^y`"),
    (&["tan"], "write `sin(x) / cos(x)`"),
    (&["var"], "write `std(xs)^2`"),
    (&["str"], "write `text(x)`"),
    (&["int"], "write `floor(x)` or `round(x)`"),
    (&["rand", "runif"], "write `uniform(0, 1)`"),
    (
        &["read_csv", "read_excel"],
        "write `read_table(\"file.csv\")`",
    ),
    (&["DataFrame"], "write `table({a: xs, b: ys})`"),
    (
        &["null", "NULL", "nan", "NaN", "NA"],
        "a missing value is `none`",
    ),
    (
        &["hist", "histogram"],
        "write `plot(xs, kind: \"histogram\")`",
    ),
    (&["heatmap", "imshow"], "write `plot(t, kind: \"heatmap\")`"),
    (
        &["scatter"],
        "write `plot(table({x: xs, y: ys}), kind: \"scatter\")`",
    ),
    (
        &["subplot", "subplots"],
        "write `figure([{data: a}, {data: b}])`",
    ),
    (
        &["savefig", "ggsave"],
        "write `plot(t, to: \"figure.pdf\")`",
    ),
    (&["help"], "in the REPL, write `:help NAME`"),
];

/// The entries of [`NAMES`] that get their hint only when they are called.
/// Otherwise they are as likely to be a variable that was never defined.
const ONLY_IF_CALLED: [&str; 10] = [
    "c", "T", "list", "size", "shape", "length", "index", "var", "array", "range",
];

/// Pairs of another library's name for an option and stk's name for it.
#[rustfmt::skip]
const OPTIONS: [(&str, &str); 11] = [
    ("figsize", "size"), ("xlim", "x_range"), ("ylim", "y_range"), ("hue", "by"), ("col", "panels"),
    ("label", "names"), ("labels", "names"), ("loc", "legend"), ("ncols", "columns"),
    ("logy", "log"), ("decimals", "digits"),
];

/// Returns the one of a function's `options` that another library calls `name`.
pub fn for_option(name: &str, options: &[&str]) -> Option<&'static str> {
    let mut known = OPTIONS.iter().filter(|(_, ours)| options.contains(ours));
    known
        .find(|(theirs, _)| *theirs == name)
        .map(|&(_, ours)| ours)
}

/// Returns the hint for a name that nothing defines, if another language has
/// it.
pub fn for_name(name: &str, is_called: bool) -> Option<&'static str> {
    let is_foreign = is_called || !ONLY_IF_CALLED.contains(&name);
    let (_, hint) = NAMES.iter().find(|(names, _)| names.contains(&name))?;
    is_foreign.then_some(hint)
}

/// Whether `name` is a usual name for a Python module, such as `np`.
pub fn is_module(name: &str) -> bool {
    for_name(name, false) == Some(NO_MODULES)
}

/// Returns the hint for a line of a game that states constraints or several
/// decisions as a paper or another modelling language would.
///
/// The error follows the tokens `earlier` on its line, and starts the text
/// `rest`. `wants_verb` says that a word such as `payoffs` was expected there.
pub fn for_game_line(earlier: &[Token], rest: &str, wants_verb: bool) -> Option<String> {
    let line = earlier
        .rsplit(|token| matches!(token.text, ";" | "{"))
        .next()?;
    let words: Vec<&str> = line.iter().map(|token| token.text).collect();
    let starts_constraint = |text: &str| {
        let is_whole = |after: &str| !after.starts_with(char::is_alphanumeric);
        (CONSTRAINT_WORDS.iter()).any(|word| text.strip_prefix(word).is_some_and(is_whole))
    };
    let has_verb = matches!(words[..], [_, "actions" | "payoffs", _, ..]);
    let is_unowned =
        wants_verb && matches!(words[..], [only] if only == "s" || starts_constraint(only));
    if is_unowned || (wants_verb || has_verb) && starts_constraint(rest) {
        let player = words.first().filter(|_| !is_unowned).unwrap_or(&"follower");
        return Some(format!(
            "a constraint is a line of its own, which names its player: `{player} subject to x + y <= 10`"
        ));
    }
    let is_range = ["in", "between"]
        .iter()
        .any(|word| rest.split_whitespace().next() == Some(word));
    let hint = match words[..] {
        [_, "actions", "(" | "[", ..] | [_, "actions", _, ",", ..] if is_range => {
            "give each decision its own range, as in `actions w between 0 and 9, e in [0, 1]`; \
             for a list of decisions, write `actions x[2] between 0 and 9`"
        }
        [_, "subject"] => "write `subject to`, and then the constraint",
        [_, "subject", "to", ..] if rest.starts_with(',') => {
            "join constraints with `and`, or give each a line of its own"
        }
        _ => return None,
    };
    Some(hint.into())
}

/// Returns the hint for a syntax error that looks like another language's
/// syntax.
///
/// The error is at the token `found`, which follows the tokens `earlier` on its
/// line and starts the text `rest`. `bracket` is the innermost bracket that is
/// open there.
pub fn for_syntax(earlier: &[Token], found: &str, rest: &str, bracket: &str) -> Option<String> {
    let statement = earlier
        .rsplit(|token| token.text == ";")
        .next()
        .unwrap_or_default();
    let words: Vec<&str> = statement.iter().map(|token| token.text).collect();
    let last = statement.last();
    let follows_value = last.is_some_and(|last| {
        matches!(
            last.kind,
            TokenKind::Word | TokenKind::Number | TokenKind::Close | TokenKind::Text
        )
    });
    let is_word = found.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let hint = match (&words[..], found) {
        (["help"], _) if is_word => return Some(format!("in the REPL, write `:help {found}`")),
        (["for" | "while", ..], _) if bracket != "[" => LOOPS,
        (["def" | "function"], _) if is_word => {
            return Some(format!("write `fn {found}(x) = …`"));
        }
        (["import" | "from"], _) if is_word => {
            "`import \"file.stk\"` runs a script; stk's own functions need no import"
        }
        ([.., "lambda"], _) => "write `x => x + 1`, or `(a, b) => a + b`",
        ([.., "return"], _) => "leave out `return`: a function's value is its last expression",
        ([.., "-"], ">") => "write `x => x + 1`",
        (_, "@") | ([.., "%"], "*") => "write `dot(A, B)` for the matrix product",
        (_, "'") if follows_value && !rest[1..].starts_with(char::is_alphanumeric) => {
            "write `transpose(A)`"
        }
        ([.., "."], "*" | "/" | "^") => "`*`, `/` and `^` go item by item already",
        ([_, "+" | "-" | "*" | "/"], "=") => "names do not change; write `let x = x + 1`",
        (_, ":") if bracket == "[" && !follows_value => {
            "for a column, write `transpose(A)[j]`; for a stretch, `xs[0 to 2]`"
        }
        (_, ":") if bracket == "[" => {
            "write a range as `1 to 3`, which includes both ends; `xs[1 to -1]` goes to the last"
        }
        (_, "if") if follows_value => "write `if CONDITION then A else B`",
        (_, "else") if words.contains(&"for") && bracket == "[" => {
            "to choose a value, write `[if c then a else b for x in xs]`"
        }
        (_, "for") if follows_value && bracket == "(" => {
            "put it in brackets: `sum([x^2 for x in xs])`"
        }
        ([.., "for", _], ",") | ([.., "for"], "(" | "[") => {
            "`for` takes one name: write `for p in pairs`, and then `p[0]` and `p[1]`"
        }
        (_, "in") if follows_value && !words.iter().any(|word| BINDERS.contains(word)) => {
            "to look for an item, write `position(xs, x) != none`"
        }
        _ => return None,
    };
    Some(hint.into())
}
