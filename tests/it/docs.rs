//! A page's `stk` blocks run in order as one script. A `text` block right after
//! one is its output. `UPDATE_DOCS=1 cargo test` rewrites those outputs.
//!
//! A `csv title=NAME` block is a file for that script. An `stk fails` block
//! runs alone, and its output is the failed assertion. A `latex title=NAME`
//! block, and each picture in the gallery, is a file that the script wrote.

use std::fs;
use std::path::PathBuf;

use crate::support::{Folder, files_in, keep_current, repository};

const DIVIDER: &str = "@@@\n";

fn pages() -> Vec<PathBuf> {
    [files_in("docs", "md"), vec![repository("README.md")]].concat()
}

fn links(page: &str) -> impl Iterator<Item = &str> {
    let prose = page.split("```").step_by(2);
    let rests = prose.flat_map(|it| it.split("](").skip(1));
    rests.filter_map(|rest| rest.split([')', '#']).next())
}

#[test]
fn every_example_runs_and_shows_what_the_page_says() {
    for page in pages() {
        let written = fs::read_to_string(&page).unwrap();
        // Odd pieces are inside fences.
        let mut pieces: Vec<String> = written.split("```").map(str::to_owned).collect();
        let examples: Vec<usize> = (1..pieces.len())
            .step_by(2)
            .filter(|&at| pieces[at].starts_with("stk\n"))
            .collect();
        let script: String = examples
            .iter()
            .map(|&at| format!("{}print({:?})\n", &pieces[at][4..], DIVIDER.trim()))
            .collect();
        let files = pieces
            .iter()
            .filter_map(|piece| piece.strip_prefix("csv title=")?.split_once('\n'));
        let mut folder = files.fold(Folder::new(), |folder, (name, text)| {
            folder.with(name, text)
        });
        folder = folder.with("page.stk", script);
        let ran = folder.stk(&["page.stk"]);
        assert!(
            ran.status == 0 && !ran.err.contains("warning"),
            "{}: {}",
            page.display(),
            ran.err
        );
        let outputs = ran.out.split(DIVIDER).map(str::to_owned);
        let mut outputs: Vec<_> = examples.into_iter().zip(outputs).collect();
        for (at, piece) in pieces.iter().enumerate() {
            if let Some(script) = piece.strip_prefix("stk fails\n") {
                folder = folder.with("check.stk", script);
                outputs.push((at, folder.stk(&["check.stk"]).fails(1, "assertion").err));
            }
        }
        for (at, output) in outputs {
            if pieces[at + 1].trim().is_empty()
                && pieces
                    .get(at + 2)
                    .is_some_and(|next| next.starts_with("text\n"))
            {
                pieces[at + 2] = format!("text\n{output}");
            }
        }
        for piece in &mut pieces {
            if let Some((name, _)) = piece
                .strip_prefix("latex title=")
                .and_then(|it| it.split_once('\n'))
            {
                *piece = format!("latex title={name}\n{}", folder.read(name));
            }
        }
        keep_current(&page, &pieces.join("```"));
        for picture in links(&written).filter(|link| link.starts_with("gallery/")) {
            keep_current(&page.with_file_name(picture), &folder.read(picture));
        }
    }
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages() {
        for target in links(&fs::read_to_string(&page).unwrap()) {
            assert!(
                page.with_file_name(target).exists(),
                "{}: {target}",
                page.display()
            );
        }
    }
}
