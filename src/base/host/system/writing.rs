//! Writes a file to disk, whole or not at all, and checks that a write stays
//! inside its folder.

use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path};

use same_file::Handle;

use crate::base::host::folder_of;

/// Returns whether the path `written` stays inside `folder`, which is created
/// if it is missing. The path is followed step by step, since any step that
/// exists may be a link.
pub fn stays_inside(folder: &Path, written: &Path) -> bool {
    let Ok(root) = fs::create_dir_all(folder).and_then(|()| folder.canonicalize()) else {
        return false;
    };
    let mut here = root.clone();
    let relative = written.strip_prefix(&root).unwrap_or(written);
    relative.components().all(|component| {
        match component {
            Component::Normal(name) => here.push(name),
            Component::ParentDir => drop(here.pop()),
            Component::CurDir => {}
            Component::RootDir | Component::Prefix(_) => return false,
        }
        if here.is_symlink() {
            let Ok(target) = here.canonicalize() else {
                return false;
            };
            here = target;
        }
        here.starts_with(&root)
    })
}

/// Writes a file whole or not at all, and creates its folders as needed. An
/// existing file keeps its permissions, and a link keeps pointing at it.
/// Streams, devices and pipes are written to directly.
pub fn write_atomically(path: &Path, contents: &[u8]) -> io::Result<()> {
    match open_stream(path) {
        Some(stream) => {
            stream.and_then(|mut stream| stream.write_all(contents).and_then(|()| stream.flush()))
        }
        None => replace(
            &path.canonicalize().unwrap_or_else(|_| path.to_owned()),
            contents,
        ),
    }
}

/// Returns a writer if `path` leads to a file that is open as a stream, and
/// `None` for any other path. A name such as `/dev/stdout` may lead to a file
/// that the shell has opened. Replacing that file would lose what it holds, and
/// whatever is written to it afterwards.
fn open_stream(path: &Path) -> Option<io::Result<Box<dyn Write>>> {
    let file = path.is_file().then(|| Handle::from_path(path))?.ok();
    let is_same_file = |stream: io::Result<Handle>| file.is_some() && stream.ok() == file;
    if is_same_file(Handle::stdout()) {
        Some(Ok(Box::new(io::stdout())))
    } else if is_same_file(Handle::stderr()) {
        Some(Ok(Box::new(io::stderr())))
    } else if path.starts_with("/dev/fd") || path.starts_with("/proc") {
        Some(
            fs::File::options()
                .append(true)
                .open(path)
                .map(|file| Box::new(file) as _),
        )
    } else {
        None
    }
}

/// Writes a temporary file in the folder of `path`, and renames it to `path`.
fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe must be written to, not replaced.
        return fs::write(path, contents);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    let folder = folder_of(path);
    fs::create_dir_all(folder)?;
    // Opened in the usual way, the file gets the usual permissions rather than
    // a temporary file's.
    let mut file = tempfile::Builder::new()
        .prefix(".stk-")
        .make_in(folder, |name| fs::File::create_new(name))?;
    file.as_file_mut().write_all(contents)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|error| error.error)
}
