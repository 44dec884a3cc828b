//! Converts between paths and `file:` URIs, which are also called addresses
//! here. The `url` crate would bring Unicode tables for the names of hosts,
//! which are not needed.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

/// These characters of a path are percent-encoded in its URI.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

/// Returns whether the URI names a version from a repository's history, as an
/// editor shows in a comparison. Nobody can mend such a version's errors, and
/// its imports cannot be found.
pub fn is_old_version(uri: &Uri) -> bool {
    uri.0.starts_with("git:")
}

/// Returns the path of a document, or `None` if it is not a file, such as one
/// that has no name yet.
pub fn path(uri: &Uri) -> Option<PathBuf> {
    path_text(&uri.0, cfg!(windows)).map(PathBuf::from)
}

pub fn of(path: &Path) -> Uri {
    Uri(address(&path.to_string_lossy(), cfg!(windows)))
}

/// Returns the path that a `file:` address names. An address has a host only
/// after two slashes: `file://server/share` names another machine, and
/// `file:/C:/a` and `file:///C:/a` both name this one.
fn path_text(address: &str, is_windows: bool) -> Option<String> {
    let rest = address.strip_prefix("file:")?;
    let rest = percent_decode_str(rest).decode_utf8().ok()?;
    let path = match rest.strip_prefix("//").and_then(|it| it.split_once('/')) {
        Some(("" | "localhost", path)) => format!("/{path}"),
        Some((drive, path)) if is_drive(drive) => format!("/{drive}/{path}"),
        _ => rest.into_owned(),
    };
    let starts_with_drive = |path: &&str| path.split('/').next().is_some_and(is_drive);
    match path.strip_prefix('/').filter(starts_with_drive) {
        Some(path) if is_windows => Some(path.to_owned()),
        _ => Some(path),
    }
}

fn is_drive(part: &str) -> bool {
    matches!(part.as_bytes(), [letter, b':'] if letter.is_ascii_alphabetic())
}

fn address(path: &str, is_windows: bool) -> String {
    // Windows puts these prefixes on a path that has been made canonical.
    let path = match is_windows {
        true => (path
            .replacen(r"\\?\UNC\", r"\\", 1)
            .replacen(r"\\?\", "", 1))
        .replace('\\', "/"),
        false => path.to_owned(),
    };
    let slashes = if path.starts_with("//") { "//" } else { "///" };
    let path = utf8_percent_encode(path.trim_start_matches('/'), ESCAPED);
    format!("file:{slashes}{path}")
}

#[cfg(test)]
mod tests {
    use super::{address, path_text};

    #[test]
    fn every_spelling_of_an_address_gives_its_path() {
        for (given, is_windows, path) in [
            ("file:///C:/a%20b/x.stk", true, "C:/a b/x.stk"),
            ("file:///c%3A/x.stk", true, "c:/x.stk"),
            ("file:/C:/x.stk", true, "C:/x.stk"),
            ("file://C:/x.stk", true, "C:/x.stk"),
            ("file://localhost/C:/x.stk", true, "C:/x.stk"),
            ("file://server/share/x.stk", true, "//server/share/x.stk"),
            ("file:////server/share/x.stk", true, "//server/share/x.stk"),
            ("file:/home/x.stk", false, "/home/x.stk"),
            ("file:///C:/x.stk", false, "/C:/x.stk"),
        ] {
            assert_eq!(path_text(given, is_windows).as_deref(), Some(path));
        }
        assert_eq!(path_text("untitled:Untitled-1", false), None);
    }

    #[test]
    fn a_path_on_another_machine_keeps_its_host() {
        for (path, is_windows, wanted) in [
            (
                r"\\?\UNC\server\share\x.stk",
                true,
                "file://server/share/x.stk",
            ),
            (r"\\server\share\x.stk", true, "file://server/share/x.stk"),
            (r"\\?\C:\a b\x.stk", true, "file:///C:/a%20b/x.stk"),
            (r"/home/a\b.stk", false, "file:///home/a%5Cb.stk"),
        ] {
            assert_eq!(address(path, is_windows), wanted);
        }
    }
}
