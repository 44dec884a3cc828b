//! The trait through which analysis reads the scripts that are imported.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::base::source::Source;
use crate::data::formats::{self, FileError};
use crate::data::value::{Environment, Fallible};

/// A source of imported files. A session reads them from disk, and an editor
/// can answer from its open buffers.
pub trait Files {
    /// Returns the canonical path of a file, which is the same for all paths
    /// that lead to it. Fails if there is no such file.
    fn identity(&self, path: &Path) -> Fallible<PathBuf>;

    fn read(&self, path: &Path) -> Fallible<Arc<Source>>;
}

impl Files for Environment {
    fn identity(&self, path: &Path) -> Fallible<PathBuf> {
        let host = self.host();
        Ok((host.identity(path)).map_err(|error| FileError::unreadable(path, error, host))?)
    }

    fn read(&self, path: &Path) -> Fallible<Arc<Source>> {
        Ok(formats::read_source(path, self)?)
    }
}
