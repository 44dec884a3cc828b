//! Imports point down the table in docs/architecture.md, and no two files in a
//! folder need each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::support::repository;

/// Such as `theory/lp/dense`.
type Module = String;

fn is_within(path: &str, module: &str) -> bool {
    path.strip_prefix(module)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn parent(module: &str) -> &str {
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

/// Every path from `crate` or `super` in a module's code: in `use` lines,
/// expressions and macros alike.
fn paths_in(code: TokenStream, module: &str) -> Vec<String> {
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
                ));
            }
            TokenTree::Group(group) => paths.extend(paths_in(group.stream(), module)),
            TokenTree::Ident(root)
                if (root == "crate" || root == "super") && is(Some(at + 1), ":") =>
            {
                let follows_super = is(at.checked_sub(1), ":") && is(at.checked_sub(3), "super");
                if !follows_super {
                    paths.extend(paths_at(&tokens[at..], module));
                }
            }
            _ => {}
        }
    }
    paths
}

/// What each module below `folder` refers to. Tests may import anything.
fn imports(folder: &Path, prefix: &str) -> BTreeMap<Module, Vec<String>> {
    let mut found = BTreeMap::new();
    for path in folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let module = match path.file_stem().unwrap().to_str().unwrap() {
            "lib" | "main" | "tests" | "testing" => continue,
            "mod" => prefix.to_owned(),
            name => format!("{prefix}/{name}")
                .trim_start_matches('/')
                .to_owned(),
        };
        if path.is_dir() {
            found.extend(imports(&path, &module));
        } else {
            let code = fs::read_to_string(&path).unwrap().parse().unwrap();
            found.insert(module.clone(), paths_in(code, &module));
        }
    }
    found
}

#[test]
fn every_way_to_write_an_import_is_seen() {
    let code = "use crate::{app, data::{value::Value as V, self},}; // crate::base
        pub(crate) fn f(x: super::super::game::Game) { println!(\"crate::no\", crate::language::f()) }
        mod tests { use super::*; }";
    assert_eq!(
        paths_in(code.parse().unwrap(), "theory/lp/dense"),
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
fn imports_point_down_the_table() {
    let page = fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let table = page
        .lines()
        .skip_while(|line| !line.starts_with("| Folder"))
        .skip(2);
    let rows: Vec<&str> = table
        .map_while(|line| line.strip_prefix("| `")?.split('`').next())
        .collect();
    let row_of = |path: &str| rows.iter().position(|row| is_within(path, row));
    let imports = imports(&repository("src"), "");
    for row in &rows {
        assert!(
            imports.contains_key(*row),
            "the table has `{row}`, but src/ does not"
        );
    }
    for (module, paths) in imports
        .iter()
        .filter(|(module, _)| !rows.iter().any(|row| parent(row) == *module))
    {
        let own = row_of(module).unwrap_or_else(|| panic!("`{module}` is not in the table"));
        for path in paths
            .iter()
            .filter(|path| !is_within(path, "theory/testing"))
        {
            assert!(
                row_of(path).is_some_and(|row| row >= own),
                "{module} imports {path}"
            );
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let imports = imports(&repository("src"), "");
    // A folder counts as one file among its neighbours.
    let neighbours_used_by = |module: &str| -> BTreeSet<&Module> {
        let inside = imports.iter().filter(|(other, _)| is_within(other, module));
        let paths: Vec<&String> = inside.flat_map(|(_, paths)| paths).collect();
        let neighbours = imports
            .keys()
            .filter(|other| *other != module && parent(other) == parent(module));
        neighbours
            .filter(|other| paths.iter().any(|path| is_within(path, other)))
            .collect()
    };
    let mut left: BTreeMap<_, _> = imports
        .keys()
        .map(|module| (module, neighbours_used_by(module)))
        .collect();
    // Take away the files that need nothing that is left. Only circles, and
    // what uses them, remain.
    while let Some(free) = left
        .iter()
        .find(|(_, used)| !used.iter().any(|other| left.contains_key(other)))
        .map(|(module, _)| *module)
    {
        left.remove(free);
    }
    assert!(left.is_empty(), "{left:#?}");
}
