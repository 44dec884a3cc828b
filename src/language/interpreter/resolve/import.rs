//! Resolves `import`. The imported file's statements take the place of the
//! first line that imports it, and later imports of that file do nothing.

use std::path::Path;
use std::sync::Arc;

use super::{Fields, Resolver};
use crate::base::limits;
use crate::base::source::Span;
use crate::data::formats;
use crate::data::value::{AtSpan, Fallible, Fault};
use crate::language::syntax::game_name;
use crate::language::syntax::scanner::Dialect;

impl Resolver<'_> {
    /// Returns whether an earlier `save` in the script may write this file. A
    /// `save` with a computed path may write any file that is missing.
    pub(super) fn is_yet_to_be_saved(&self, path: &Path) -> bool {
        let is_missing = || self.input.files.identity(path).is_err();
        let may_write = |saved: &Arc<str>| {
            Path::new(&**saved).file_name() == path.file_name() || saved.is_empty() && is_missing()
        };
        formats::extension(path) == "stk" && self.saved_paths.iter().any(may_write)
    }

    /// Declares what a file that is yet to be saved will define, so that the
    /// rest of the script can be checked.
    pub(super) fn expect_import(&mut self, path: &Path, span: Span) {
        // The script may be saving to another folder, and then the file that is
        // there now is the one imported.
        let mut lookahead = Resolver::new(self.input);
        lookahead.defined = self.defined.clone();
        lookahead.importing = self.importing.clone();
        lookahead.program.imports = self.program.imports.clone();
        // Whatever is wrong with that file is reported if it is still there
        // when the import runs.
        let _ = lookahead.import(path, span);
        let names = lookahead
            .defined
            .into_keys()
            .chain([game_name(path).into()]);
        self.defined
            .extend(names.map(|name| (name, Fields::default())));
    }

    /// Resolves the file at `path` into the program, unless it has been
    /// imported already. Fails on a cycle of imports.
    pub(super) fn import(&mut self, path: &Path, span: Span) -> Fallible<()> {
        let files = self.input.files;
        if !matches!(formats::extension(path).as_str(), "stk" | "rhai") {
            return Err(Fault::new("`import` takes a `.stk` or `.rhai` file")
                .hint("read a game file with `load(\"…\")`")
                .at(span));
        }
        let identity = files.identity(path).at(span)?;
        if let Some(first) = self.importing.iter().position(|open| *open == identity) {
            let files = self.importing[first..]
                .iter()
                .chain([&identity])
                .filter_map(|file| file.file_name());
            let cycle = files
                .map(|file| file.to_string_lossy())
                .collect::<Vec<_>>()
                .join(" → ");
            let hint = "move what the files share into a third one";
            return Err(Fault::new(format!("these imports form a cycle: {cycle}"))
                .hint(hint)
                .at(span));
        }
        if self.input.imported.contains(&identity) || self.program.imports.contains(&identity) {
            return Ok(());
        }
        self.program.imports.push(identity.clone());
        limits::NESTING.check(self.importing.len()).at(span)?;
        let source = files.read(path).at(span)?;
        self.importing.push(identity);
        self.source(&source, Dialect::of(path))
            .map_err(|fault| fault.note("imported at".into(), Some(span)))?;
        self.importing.pop();
        Ok(())
    }
}
