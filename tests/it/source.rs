//! Reads stk's own source as tokens, for the tests of its layers and seams.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::support::repository;

/// The path of a module, such as `theory/lp/dense`.
pub type Module = String;

pub fn is_within(path: &str, module: &str) -> bool {
    path.strip_prefix(module)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

pub fn parent(module: &str) -> &str {
    module.rsplit_once('/').map_or("", |(parent, _)| parent)
}

/// The paths that `tokens` starts with, below `prefix`. A group in braces gives
/// several.
fn paths_at(tokens: &[TokenTree], prefix: &str) -> Vec<String> {
    match tokens {
        [TokenTree::Ident(name), rest @ ..] => {
            let path = match name.to_string().as_str() {
                "crate" => String::new(),
                "super" => parent(prefix).to_owned(),
                "self" => prefix.to_owned(),
                name => format!("{prefix}/{name}")
                    .trim_start_matches('/')
                    .to_owned(),
            };
            match rest {
                [TokenTree::Punct(colon), _, rest @ ..] if colon.as_char() == ':' => {
                    paths_at(rest, &path)
                }
                _ => vec![path],
            }
        }
        [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Brace => {
            let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
            let items = tokens
                .split(|token| token.to_string() == ",")
                .filter(|item| !item.is_empty());
            items.flat_map(|item| paths_at(item, prefix)).collect()
        }
        _ => vec![prefix.to_owned()],
    }
}

/// Lists every path that starts at one of `roots` in a module's code: in `use`
/// lines, expressions and macros alike.
pub fn paths_in(code: TokenStream, module: &str, roots: &[&str]) -> Vec<String> {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    let is = |at: Option<usize>, text: &str| {
        at.and_then(|at| tokens.get(at))
            .is_some_and(|token| !matches!(token, TokenTree::Group(_)) && token.to_string() == text)
    };
    let mut paths = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) if is(at.checked_sub(2), "mod") => {
                paths.extend(paths_in(
                    group.stream(),
                    &format!("{module}/{}", tokens[at - 1]),
                    roots,
                ));
            }
            TokenTree::Group(group) => paths.extend(paths_in(group.stream(), module, roots)),
            TokenTree::Ident(root)
                if roots.iter().any(|wanted| root == wanted) && is(Some(at + 1), ":") =>
            {
                let follows_super = is(at.checked_sub(1), ":") && is(at.checked_sub(3), "super");
                if !follows_super {
                    let prefix = if root == "super" { module } else { "" };
                    paths.extend(paths_at(&tokens[at..], prefix));
                }
            }
            _ => {}
        }
    }
    paths
}

/// Reads every module below a folder of the repository. Files of tests are left
/// out, because a test may use anything, and so are the crate's roots.
pub fn modules(folder: &str) -> BTreeMap<Module, TokenStream> {
    modules_below(&repository(folder), "")
}

fn modules_below(folder: &Path, prefix: &str) -> BTreeMap<Module, TokenStream> {
    let mut found = BTreeMap::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let module = match path.file_stem().unwrap().to_str().unwrap() {
            "lib" | "main" | "tests" | "testing" => continue,
            "mod" => prefix.to_owned(),
            name => format!("{prefix}/{name}")
                .trim_start_matches('/')
                .to_owned(),
        };
        if path.is_dir() {
            found.extend(modules_below(&path, &module));
        } else {
            found.insert(module, fs::read_to_string(&path).unwrap().parse().unwrap());
        }
    }
    found
}

/// Returns the paths in its own crate that each module below a folder refers to.
pub fn imports(folder: &str) -> BTreeMap<Module, Vec<String>> {
    let with_paths = |(module, code): (Module, TokenStream)| {
        let paths = paths_in(code, &module, &["crate", "super"]);
        (module, paths)
    };
    modules(folder).into_iter().map(with_paths).collect()
}

/// Removes the items that are marked `#[cfg(test)]`.
pub fn without_tests(code: TokenStream) -> TokenStream {
    let mut kept = Vec::new();
    let mut tokens = code.into_iter();
    while let Some(token) = tokens.next() {
        if token.to_string().replace(' ', "") == "[cfg(test)]" {
            tokens.find(|token| is_braced(token) || token.to_string() == ";");
        } else {
            kept.push(token);
        }
    }
    kept.into_iter().collect()
}

pub fn is_braced(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// Lists the keywords and names in some code, in order. Comments and texts have
/// none.
pub fn words(code: TokenStream) -> Vec<String> {
    let words_of = |token| match token {
        TokenTree::Ident(word) => vec![word.to_string()],
        TokenTree::Group(group) => words(group.stream()),
        TokenTree::Punct(_) | TokenTree::Literal(_) => Vec::new(),
    };
    code.into_iter().flat_map(words_of).collect()
}

#[test]
fn every_way_to_write_an_import_is_seen() {
    let code = "use crate::{app, data::{value::Value as V, self},}; // crate::base
        pub(crate) fn f(x: super::super::game::Game) { println!(\"crate::no\", crate::language::f()) }
        mod tests { use super::*; }";
    assert_eq!(
        paths_in(
            code.parse().unwrap(),
            "theory/lp/dense",
            &["crate", "super"]
        ),
        [
            "app",
            "data/value/Value",
            "data",
            "theory/game/Game",
            "language/f",
            "theory/lp/dense"
        ]
    );
}

#[test]
fn only_the_code_of_the_product_is_read() {
    let code =
        "#[cfg(test)] mod a; /** b */ fn c() { d(\"e\") } #[cfg(test)] mod f { fn g() {} } h";
    let words = words(without_tests(code.parse().unwrap()));
    assert_eq!(words, ["doc", "fn", "c", "d", "h"]);
}
