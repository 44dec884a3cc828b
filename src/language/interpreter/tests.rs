//! Tests that analysis works with no session, as it must for an editor.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Language;
use super::files::Files;
use super::resolve::{Analysis, ResolverInput, analyse};
use crate::base::source::Source;
use crate::data::value::{Fallible, Fault, Globals};
use crate::language::builtins;
use crate::language::scripting::Bridge;
use crate::language::syntax::scanner::Dialect;

fn source(id: u32, text: &str) -> Source {
    Source {
        id,
        name: "test".into(),
        folder: "nowhere".into(),
        text: text.into(),
    }
}

/// The text of the only file, `nowhere/open.stk`, which is not on any disk.
struct Buffer(&'static str);

impl Files for Buffer {
    fn identity(&self, path: &Path) -> Fallible<PathBuf> {
        if path == Path::new("nowhere/open.stk") {
            Ok(path.into())
        } else {
            Err(Fault::new("not open"))
        }
    }

    fn read(&self, _: &Path) -> Fallible<Arc<Source>> {
        Ok(Arc::new(source(1, self.0)))
    }
}

/// Analyses a script with no session, so that there is no console, no disk and
/// no state to change.
fn analysed(script: &str, imported: &'static str) -> Analysis {
    let input = ResolverInput {
        language: &Language {
            builtins: builtins::all(),
            embedded: Some(Arc::new(Bridge)),
        },
        globals: &Globals::default(),
        overrides: &HashMap::new(),
        imported: &HashSet::new(),
        files: &Buffer(imported),
    };
    analyse(&source(0, script), Dialect::Stk, None, input)
}

#[test]
fn analysis_needs_no_session_and_reads_only_the_files_it_is_given() {
    let script = "import \"open.stk\"\nimport \"open.stk\"\nrhai { let half = 1/2; }\nsolve(g).leader_utility + half";
    let Analysis {
        warnings, program, ..
    } = analysed(script, "let g = bimatrix([[3 -1]], [[1]])");
    let sources: Vec<u32> = warnings
        .iter()
        .map(|warning| warning.span.unwrap().source)
        .collect();
    assert_eq!(sources, [0, 1]);
    let program = program.unwrap();
    assert_eq!(program.imports, [Path::new("nowhere/open.stk")]);
    assert_eq!(program.new_globals, ["g".into(), "half".into()]);

    let message = |script| {
        analysed(script, "let g = 1")
            .program
            .err()
            .unwrap()
            .diagnostic()
            .message
            .clone()
    };
    assert_eq!(
        message("import \"open.stk\"; h"),
        "there is no value called `h`"
    );
    assert_eq!(message("import \"closed.stk\""), "not open");
}

#[test]
fn warnings_before_an_error_are_kept() {
    let analysis = analysed("[3 -1]\nmissing", "");
    assert_eq!(
        (analysis.warnings.len(), analysis.program.is_err()),
        (1, true)
    );
}
