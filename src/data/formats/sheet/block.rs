//! The part of a sheet that is the matrix.

use super::cell::SheetRow;

/// Where the matrix lies among a sheet's rows.
pub struct MatrixBlock<'r> {
    pub header: Option<&'r SheetRow<'r>>,
    pub body: &'r [SheetRow<'r>],
    /// The column of the labels, if there is one.
    pub labels: Option<usize>,
    /// The columns of the payoffs, in rising order.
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
pub fn lacks_corner(header: &SheetRow, columns: &[usize]) -> bool {
    header.filled().count() == columns.len()
        && columns
            .last()
            .is_some_and(|&last| header.cells.len() <= last)
}
