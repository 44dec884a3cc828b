//! Imports point down the table in docs/architecture.md, and no two files in a
//! folder need each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use crate::source::{Module, imports, is_within, parent};
use crate::support::repository;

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
    let imports = imports("src");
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
    assert_no_circle("src");
    assert_no_circle("python/src");
}

fn assert_no_circle(folder: &str) {
    let imports = imports(folder);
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

#[test]
fn the_files_that_the_page_names_exist() {
    let page = fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let quoted = page.split('`').skip(1).step_by(2);
    let paths: Vec<&str> = quoted
        .filter(|text| text.contains('/') && !text.contains(' '))
        .collect();
    assert!(paths.contains(&"theory/lp/solver.rs"));
    for path in paths {
        let forms = [path.into(), format!("src/{path}"), format!("src/{path}.rs")];
        let is_found = forms.iter().any(|form| repository(form).exists());
        assert!(is_found, "there is no {path}");
    }
}
