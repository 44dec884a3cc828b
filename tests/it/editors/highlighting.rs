//! The grammar's words are the ones that editors colour and complete.

use std::collections::BTreeSet;
use std::fs;

use super::client::Client;
use crate::support::repository;

fn read(path: &str) -> String {
    fs::read_to_string(repository(path)).unwrap()
}

fn quoted_words(rule: &str) -> Vec<String> {
    let rule = rule.replace(r#""\\""#, "").replace(r#""\"""#, "");
    let literals = rule.split('"').skip(1).step_by(2);
    let is_word = |it: &&str| it.bytes().all(|byte| byte.is_ascii_lowercase());
    literals.filter(is_word).map(str::to_owned).collect()
}

/// A rule such as `"maximi" ~ ("s" | "z") ~ "e"` spells its words in parts.
fn joined_words(rule: &str) -> Vec<String> {
    rule.split('~').fold(vec![String::new()], |starts, part| {
        let ends = quoted_words(part);
        let joined = |start| ends.iter().map(move |end| format!("{start}{end}"));
        starts.iter().flat_map(joined).collect()
    })
}

/// Of the rules whose names pass. `leader` is a name to the grammar.
fn grammar_words(is_wanted: impl Fn(&str) -> bool) -> BTreeSet<String> {
    let words = |line: &str| match line.split(' ').next().unwrap() {
        "//" | "exponent" => Vec::new(),
        rule if !is_wanted(rule) => Vec::new(),
        "maximise_word" => joined_words(line),
        _ => quoted_words(line),
    };
    let grammar = read("grammar/stk.pest");
    grammar
        .lines()
        .flat_map(words)
        .chain(["leader".into()])
        .collect()
}

#[test]
fn the_textmate_grammar_has_exactly_the_grammars_words() {
    let textmate = read("editors/vscode/syntaxes/stk.tmLanguage.json");
    let lists = textmate.split(r"\\b(").skip(1);
    let lists = lists.filter(|rest| !rest.starts_with('?'));
    let words = lists.flat_map(|rest| rest.split(')').next().unwrap().split('|'));
    let words: BTreeSet<String> = words.map(str::to_owned).collect();
    assert_eq!(words, grammar_words(|_| true));
}

#[test]
fn completion_has_the_grammars_keywords() {
    const KEYWORD: u8 = 14;
    let offered = Client::new().ask("completion", "‸");
    let (keywords, others): (Vec<_>, Vec<_>) =
        (offered["items"].as_array().unwrap().iter()).partition(|it| it["kind"] == KEYWORD);
    let mut wanted = grammar_words(|rule| !matches!(rule, "summary" | "maximise_word"));
    wanted.insert("maximising".into());
    wanted.retain(|word| others.iter().all(|it| it["label"] != **word));
    let keywords = keywords
        .iter()
        .map(|it| it["label"].as_str().unwrap().to_owned());
    assert_eq!(keywords.collect::<BTreeSet<_>>(), wanted);
}
