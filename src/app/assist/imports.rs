//! The scripts that one analysis reads: from the editor's buffers where they
//! are open, and else from disk.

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

/// The texts of the open files, by their [`identity`].
pub type Buffers = HashMap<PathBuf, Arc<str>>;

/// The one name of a file, which need not have been saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let existing = |path: &Path| host::standard().identity(path).ok();
    let in_folder = || Some(existing(path.parent()?)?.join(path.file_name()?));
    (existing(path).or_else(in_folder)).unwrap_or_else(|| path.to_owned())
}

pub struct Imports {
    host: &'static dyn Host,
    buffers: Buffers,
    /// The one at position n has the id n + 1, since 0 is the script's own.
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
            // A pipe might never answer.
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
