//! An imported file's statements take the place of the `import` line, the first time only.

use std::path::Path;

use super::{Fields, Resolver};
use crate::base::limits;
use crate::data::formats::{self, FileError};
use crate::data::value::{Fault, Outcome, Place};
use crate::language::syntax::game_script::game_name;
use crate::language::syntax::scanner::Dialect;
use crate::language::syntax::tree::Name;

impl Resolver<'_> {
    pub(super) fn is_yet_to_be_saved(&self, path: &Name) -> bool {
        let is_missing = || !self.interpreter.context.host.path_from(path.span, &path.text).exists();
        let file = Path::new(&*path.text).file_name();
        formats::extension(Path::new(&*path.text)) == "stk"
            && self
                .saved
                .iter()
                .any(|saved| Path::new(&**saved).file_name() == file || saved.is_empty() && is_missing())
    }

    /// Declares what a file that is yet to be saved will define, so that the rest of the script can be checked.
    pub(super) fn expect_import(&mut self, path: &Name) {
        // The script may be saving to another folder, and then the file that is there now is the one imported.
        let mut scratch = self.interpreter.clone();
        scratch.context.held = Some(Vec::new());
        let mut present = Resolver::new(&mut scratch, None);
        (present.defined, present.importing) = (self.defined.clone(), self.importing.clone());
        // Whatever is wrong with that file is reported if it is still there when the import runs.
        let _ = present.import(path);
        let saved = game_name(Path::new(&*path.text)).into();
        self.defined.extend(present.defined.into_keys().chain([saved]).map(|name| (name, Fields::default())));
    }

    pub fn import(&mut self, written: &Name) -> Outcome<()> {
        let (host, span) = (self.interpreter.context.host.clone(), written.span);
        let path = host.path_from(span, &written.text);
        if !matches!(formats::extension(&path).as_str(), "stk" | "rhai") {
            return Err(Fault::new("`import` takes a `.stk` or `.rhai` file")
                .hint("read a game file with `load(\"…\")`")
                .at(span));
        }
        let identity = path.canonicalize().map_err(|error| FileError::unreadable(&path, error)).at(span)?;
        if let Some(first) = self.importing.iter().position(|open| *open == identity) {
            let files = self.importing[first..].iter().chain([&identity]).filter_map(|file| file.file_name());
            let cycle = files.map(|file| file.to_string_lossy()).collect::<Vec<_>>().join(" → ");
            let hint = "move what the files share into a third one";
            return Err(Fault::new(format!("these imports form a cycle: {cycle}")).hint(hint).at(span));
        }
        if !self.interpreter.imported.insert(identity.clone()) {
            return Ok(());
        }
        limits::NESTING.check(self.importing.len()).at(span)?;
        let source = formats::read_source(&path, &host).at(span)?;
        self.importing.push(identity);
        self.source(&source, Dialect::of(&path))
            .map_err(|fault| fault.note("imported at".into(), Some(span)))?;
        self.importing.pop();
        Ok(())
    }
}
