//! Reads and writes a file's bytes through the host, within the limit on size.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::decode::decode;
use super::error::{FileError, FileProblem};
use crate::base::host::Host;
use crate::base::limits;
use crate::base::source::Source;
use crate::data::value::Environment;

/// Reads to the end of `reader`. `path` only names it in errors.
pub fn read_all(reader: impl Read, path: &Path) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    // One byte more than the limit shows that the input is too long, even if it
    // never ends.
    reader
        .take(limits::FILE_BYTES.most as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| FileProblem::Unreadable(error).in_file(path))?;
    limits::FILE_BYTES
        .check(bytes.len())
        .map_err(|limit| FileProblem::from(limit).in_file(path))?;
    Ok(bytes)
}

pub fn read_bytes(path: &Path, host: &dyn Host) -> Result<Vec<u8>, FileError> {
    let file = (host.open(path)).map_err(|error| FileError::unreadable(path, error, host))?;
    limits::FILE_BYTES
        .check(file.size)
        .map_err(|limit| FileProblem::from(limit).in_file(path))?;
    read_all(file.reader, path)
}

pub fn read_text(path: &Path, host: &dyn Host) -> Result<String, FileError> {
    decode(read_bytes(path, host)?, None).map_err(|problem| problem.in_file(path))
}

/// Reads a script, and adds it to the environment's sources.
pub fn read_source(path: &Path, environment: &Environment) -> Result<Arc<Source>, FileError> {
    let text = read_text(path, environment.host())?;
    Ok(environment.add_source(
        path.display().to_string(),
        path.parent().unwrap_or(path).to_owned(),
        text,
    ))
}

/// Writes a script's output into the session's folder, and returns the path that
/// it went to.
pub fn write_output(
    path: &Path,
    contents: &[u8],
    environment: &Environment,
) -> Result<PathBuf, FileError> {
    let (destination, host) = (&environment.destination, environment.host());
    if destination.is_confined && !host.stays_inside(&destination.folder, path) {
        return Err(FileProblem::OutsideOutputFolder.in_file(path));
    }
    let path = destination.folder.join(path);
    write_file(&path, contents, host)?;
    Ok(path)
}

pub fn write_file(path: &Path, contents: &[u8], host: &dyn Host) -> Result<(), FileError> {
    (host.write(path, contents)).map_err(|error| FileProblem::Unwritable(error).in_file(path))
}
