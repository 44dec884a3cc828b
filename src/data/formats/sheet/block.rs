//! The part of a sheet that is the matrix.

use super::cell::Row;

/// Where the matrix lies among a sheet's rows.
pub struct Block<'r> {
    pub header: Option<&'r Row<'r>>,
    pub body: &'r [Row<'r>],
    pub labels: Option<usize>,
    /// Those of the payoffs.
    pub columns: &'r [usize],
}

pub fn has_repeats(texts: &[impl AsRef<str>]) -> bool {
    texts
        .iter()
        .map(AsRef::as_ref)
        .collect::<std::collections::HashSet<_>>()
        .len()
        < texts.len()
}

/// Whether a header leaves out the corner, as R and aligned text do. `columns`
/// are those of the payoffs.
pub fn lacks_corner(header: &Row, columns: &[usize]) -> bool {
    header.filled().count() == columns.len()
        && columns
            .last()
            .is_some_and(|&last| header.cells.len() <= last)
}
