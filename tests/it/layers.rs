use std::fs;
use std::path::Path;

use crate::support::repository;

fn sources(folder: &Path) -> Vec<String> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| if path.is_dir() { sources(&path) } else { vec![fs::read_to_string(path).unwrap()] })
        .collect()
}

/// The table in docs/architecture.md is the rule.
#[test]
fn imports_point_down_the_table() {
    let page = fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let rows =
        page.lines().skip_while(|line| !line.starts_with("| `cli`")).take_while(|line| line.starts_with('|'));
    let layers: Vec<Vec<&str>> =
        rows.map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2).collect()).collect();
    assert_eq!(
        layers.concat().len(),
        repository("src").read_dir().unwrap().count() - ["lib.rs", "main.rs", "testing"].len()
    );
    for (level, folder) in
        layers.iter().enumerate().flat_map(|(level, layer)| layer.iter().map(move |folder| (level, folder)))
    {
        let code = sources(&repository(&format!("src/{folder}"))).concat();
        for above in layers[..level].concat() {
            assert!(!code.contains(&format!("crate::{above}")), "{folder} imports {above}");
        }
    }
}
