//! Paths as `file:` addresses. The `url` crate would bring Unicode tables for
//! the names of hosts, which are not needed.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

/// Whether it is a version from a repository's history, as an editor shows in a
/// comparison. Nobody can mend its errors, and its imports cannot be found.
pub fn is_old_version(uri: &Uri) -> bool {
    uri.0.starts_with("git:")
}

/// `None` for a document that is no file, such as one that has no name yet.
pub fn path(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.0.strip_prefix("file:")?;
    let local = ["///", "//localhost/"]
        .iter()
        .find_map(|host| rest.strip_prefix(host));
    // On Windows a drive's letter comes first.
    let root = if local.is_some() && !cfg!(windows) {
        "/"
    } else {
        ""
    };
    let path = percent_decode_str(local.unwrap_or(rest))
        .decode_utf8()
        .ok()?;
    Some(format!("{root}{path}").into())
}

pub fn of(path: &Path) -> Uri {
    let path = path.to_string_lossy();
    let path = path
        .trim_start_matches(r"\\?\")
        .replace(std::path::MAIN_SEPARATOR, "/");
    Uri(format!(
        "file:///{}",
        utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)
    ))
}
