//! The source keeps to the seams that docs/architecture.md describes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use proc_macro2::{TokenStream, TokenTree};

use crate::source::{
    Module, imports, is_braced, is_within, modules, paths_in, without_tests, words,
};
use crate::support::repository;

/// The product's code, module by module.
fn product() -> impl Iterator<Item = (Module, TokenStream)> {
    let all = modules("src").into_iter();
    // `base/fuzz` is compiled only for tests.
    all.filter(|(module, _)| module != "base/fuzz")
        .map(|(module, code)| (module, without_tests(code)))
}

/// Finds each type that is a game or a solution, with the module that makes it
/// one.
fn kinds() -> BTreeMap<String, Module> {
    let mut kinds = BTreeMap::new();
    for (module, code) in product() {
        for words in words(code).windows(4) {
            if words[0] == "impl" && ["Model", "Solution"].contains(&&*words[1]) {
                kinds.insert(words[3].clone(), module.clone());
            }
        }
    }
    for known in ["MatrixGame", "SecurityModel", "Types", "TypedSolution"] {
        assert!(kinds.contains_key(known), "{known} is not among {kinds:?}");
    }
    kinds
}

#[test]
fn every_kind_of_game_is_in_one_folder() {
    for (kind, module) in kinds() {
        // A result that comes back from a pickle is only its fields and texts.
        let is_in_place = is_within(&module, "language/kinds") || kind == "StoredResult";
        assert!(is_in_place, "{module} makes {kind} a game or a solution");
    }
}

#[test]
fn no_renderer_or_format_names_a_kind() {
    let kinds = kinds();
    for (module, code) in product() {
        if is_within(&module, "data/render") || is_within(&module, "data/formats") {
            // The formats of other programs hold matrices and nothing else.
            let is_allowed =
                |kind: &str| kind == "MatrixGame" && is_within(&module, "data/formats");
            for word in words(code) {
                let is_kind = kinds.contains_key(&word) && !is_allowed(&word);
                assert!(!is_kind, "{module} names {word}");
            }
        }
    }
    for (module, paths) in imports("src") {
        for path in paths.iter().filter(|_| is_within(&module, "data")) {
            let is_of_a_kind = |folder| is_within(path, folder);
            let folders = ["theory/security", "theory/continuous"];
            assert!(
                !folders.into_iter().any(is_of_a_kind),
                "{module} imports {path}"
            );
        }
    }
}

#[test]
fn only_a_kind_asks_which_kind_it_holds() {
    let kinds = kinds();
    for (module, code) in product() {
        if is_within(&module, "language/kinds") || module == "data/value/model" {
            continue;
        }
        let words = words(code);
        let has = |wanted: &str| words.iter().any(|word| word == wanted);
        assert!(!has("downcast"), "{module} calls `Model::downcast`");
        // Functions and errors are downcast through `Any`, which would serve for
        // a game too, so a module that does that must name no other's kind.
        let downcasts = has("downcast_ref") || has("is");
        for (kind, home) in &kinds {
            let may_ask = downcasts && has(kind) && *home != module;
            assert!(!may_ask, "{module} may downcast to {kind}");
        }
    }
}

#[test]
fn a_kind_inherits_no_method() {
    let mut unseen = BTreeSet::from(["Model", "Presentable", "Savable", "Solution", "Solvable"]);
    for (module, code) in product() {
        let tokens: Vec<TokenTree> = code.into_iter().collect();
        for (at, pair) in tokens.windows(2).enumerate() {
            let name = pair[1].to_string();
            if pair[0].to_string() == "trait" && unseen.remove(&*name) {
                let Some(TokenTree::Group(methods)) = tokens[at..].iter().find(|it| is_braced(it))
                else {
                    panic!("{name} has no body");
                };
                let has_default = methods.stream().into_iter().any(|it| is_braced(&it));
                assert!(!has_default, "{name} in {module} has a default method");
            }
        }
    }
    assert!(unseen.is_empty(), "{unseen:?} were not found");
}

#[test]
fn only_the_host_and_the_app_call_the_operating_system() {
    const PATHS: [&str; 9] = [
        "std/env",
        "std/fs",
        "std/io/stderr",
        "std/io/stdin",
        "std/io/stdout",
        "std/process",
        "std/thread",
        "std/time/Instant",
        "std/time/SystemTime",
    ];
    const METHODS: [&str; 9] = [
        "canonicalize",
        "eprintln",
        "exists",
        "is_dir",
        "is_file",
        "metadata",
        "println",
        "read_dir",
        "read_link",
    ];
    let calls = |code: TokenStream| -> Vec<String> {
        let paths = paths_in(code.clone(), "", &["std"]).into_iter();
        let paths = paths.filter(|path| PATHS.iter().any(|it| is_within(path, it)));
        let methods = words(code)
            .into_iter()
            .filter(|it| METHODS.contains(&&**it));
        // The handle of a thread that the host started calls nothing by itself.
        let paths = paths.filter(|path| path != "std/thread/JoinHandle");
        paths.chain(methods).collect()
    };
    let mut of_the_host = Vec::new();
    for (module, code) in product() {
        let calls = calls(code);
        if is_within(&module, "base/host/system") {
            of_the_host.extend(calls);
        } else if !is_within(&module, "app") {
            assert!(calls.is_empty(), "{module} uses {calls:?}");
        }
    }
    assert!(of_the_host.iter().any(|call| is_within(call, "std/fs")));
}

#[test]
fn no_two_public_types_share_a_name() {
    let mut homes: BTreeMap<String, Vec<Module>> = BTreeMap::new();
    for (module, code) in product() {
        let top_level = code
            .into_iter()
            .filter(|it| matches!(it, TokenTree::Ident(_)));
        for words in words(top_level.collect()).windows(3) {
            if words[0] == "pub" && ["struct", "enum", "trait", "type"].contains(&&*words[1]) {
                homes
                    .entry(words[2].clone())
                    .or_default()
                    .push(module.clone());
            }
        }
    }
    assert_eq!(homes["Value"], ["data/value"]);
    // `Gauge` is defined twice, since `cfg` chooses one form for WebAssembly.
    assert_eq!(homes.remove("Gauge").unwrap().len(), 2);
    homes.retain(|_, modules| modules.len() > 1);
    assert!(homes.is_empty(), "{homes:#?}");
}

#[test]
fn one_page_explains_every_field_of_a_solution() {
    let page = fs::read_to_string(repository("docs/solutions.md")).unwrap();
    let first_cells = page
        .lines()
        .filter_map(|line| line.strip_prefix("| ")?.split('|').next());
    let explained: String = first_cells.collect();
    for field in stk::unstable::kind::SOLUTION_FIELDS {
        assert!(
            explained.contains(&format!("`{field}`")),
            "{field} has no row"
        );
    }
}
