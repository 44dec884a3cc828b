//! Reads the files that a survey's script imports. A file that is open in the
//! editor is read from its *buffer*, which is the editor's text of it, and any
//! other file from disk.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::base::host::{self, Host};
use crate::base::source::Source;
use crate::base::text::with_plain_line_ends;
use crate::data::formats::{self, FileError};
use crate::data::value::{Fallible, Fault};
use crate::language::interpreter::Files;

/// The texts of the open files, keyed by their [`identity`].
pub type Buffers = HashMap<PathBuf, Arc<str>>;

/// Returns the canonical path of a file, which need not have been saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let existing = |path: &Path| host::standard().identity(path).ok();
    let in_folder = || Some(existing(path.parent()?)?.join(path.file_name()?));
    (existing(path).or_else(in_folder)).unwrap_or_else(|| path.to_owned())
}

/// The imported files of one survey, each of which is read only once.
pub struct Imports {
    host: &'static dyn Host,
    buffers: Buffers,
    /// These files have been read. The one at position n has the source id n +
    /// 1, since 0 is the script's own.
    read: RefCell<Vec<(PathBuf, Arc<Source>)>>,
}

impl Imports {
    pub fn new(buffers: Buffers) -> Self {
        Self {
            host: host::standard(),
            buffers,
            read: RefCell::default(),
        }
    }

    /// Returns the path and the source of the imported file with this id.
    pub fn source(&self, id: u32) -> Option<(PathBuf, Arc<Source>)> {
        self.read.borrow().get(id.checked_sub(1)? as usize).cloned()
    }
}

impl Files for Imports {
    fn identity(&self, path: &Path) -> Fallible<PathBuf> {
        let identity = identity(path);
        match self.host.is_plain_file(path) {
            Err(error) if !self.buffers.contains_key(&identity) => {
                Err(FileError::unreadable(path, error, self.host).into())
            }
            _ => Ok(identity),
        }
    }

    fn read(&self, path: &Path) -> Fallible<Arc<Source>> {
        let (identity, mut read) = (identity(path), self.read.borrow_mut());
        if let Some((_, source)) = read.iter().find(|(known, _)| *known == identity) {
            return Ok(source.clone());
        }
        let text = match self.buffers.get(&identity) {
            Some(text) => text.to_string(),
            None if matches!(self.host.is_plain_file(&identity), Ok(true)) => {
                formats::read_text(path, self.host)?
            }
            // Anything but a plain file is refused, since a pipe might never
            // answer.
            None => {
                return Err(Fault::new(format!(
                    "{} is not a plain file",
                    path.display()
                )));
            }
        };
        let source = Arc::new(Source {
            id: read.len() as u32 + 1,
            name: path.display().to_string(),
            folder: path.parent().unwrap_or(path).to_owned(),
            text: with_plain_line_ends(text),
        });
        read.push((identity, source.clone()));
        Ok(source)
    }
}
