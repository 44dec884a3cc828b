//! Reads NumPy's `.npy`, and `.npz`, which is a zip archive of those.

use std::io::{Cursor, Read};

use npyz::{DType, Endianness, NpyHeader, TypeChar};
use zip::ZipArchive;

use super::catalogue::Catalogue;
use super::element::{ByteOrder, Element};
use super::{FileProblem, Order, StoredArray, Unsuitable, count, damaged};

/// Lists the arrays in a file, or returns `None` if it is not one of NumPy's.
pub fn read<'a>(bytes: &[u8], wanted: Option<&'a str>) -> Option<Catalogue<'a>> {
    let mut catalogue = Catalogue::new(wanted);
    if bytes.starts_with(b"\x93NUMPY") {
        variable("the array".into(), bytes, true, &mut catalogue);
        return Some(catalogue);
    }
    if !bytes.starts_with(b"PK") {
        return None;
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let is_alone = archive.len() == 1;
    for position in 0..archive.len() {
        let entry = archive.by_index(position).ok()?;
        let name = entry.name().ok()?.strip_suffix(".npy")?.to_owned();
        variable(name, entry, is_alone, &mut catalogue);
    }
    Some(catalogue)
}

/// Lists one array. Texts and dates beside other arrays are taken for labels,
/// and passed over unless they are asked for.
fn variable(name: String, mut reader: impl Read, is_alone: bool, catalogue: &mut Catalogue) {
    let name = catalogue.declare(name);
    let Ok(header) = NpyHeader::from_reader(&mut reader) else {
        return catalogue.refuse(name, usize::MAX, damaged("NumPy").into());
    };
    let sizes = header.shape().iter();
    let sizes: Vec<usize> = sizes
        .map(|&size| size.try_into().unwrap_or(usize::MAX))
        .collect();
    let DType::Plain(kind) = header.dtype() else {
        return catalogue.refuse(name, count(&sizes), Unsuitable::Type("structured".into()));
    };
    let element = match (kind.type_char(), kind.size_field() as usize) {
        (TypeChar::Int, width @ 1..=8) => Element::Signed(width),
        (TypeChar::Uint | TypeChar::Bool, width @ 1..=8) => Element::Unsigned(width),
        (TypeChar::Float, 4) => Element::Single,
        (TypeChar::Float, 8) => Element::Double,
        (TypeChar::Complex, _) => {
            return catalogue.refuse(name, count(&sizes), Unsuitable::Complex);
        }
        (other, _) => {
            // A list of Python objects is taken for pandas's labels. A matrix
            // of them is refused, since it may hold payoffs such as fractions.
            let is_labels = match other {
                TypeChar::Float => false,
                TypeChar::Object => sizes.len() < 2,
                _ => true,
            };
            if !is_labels || is_alone || catalogue.is_wanted_in(&name) {
                catalogue.refuse(name, count(&sizes), Unsuitable::Type(kind.to_string()));
            }
            return;
        }
    };
    let byte_order = match kind.endianness() {
        Endianness::Big => ByteOrder::Big,
        _ => ByteOrder::Little,
    };
    let order = match header.order() {
        npyz::Order::C => Order::ByRows,
        npyz::Order::Fortran => Order::ByColumns,
    };
    catalogue.add(name, sizes, |sizes| {
        let (count, mut data) = (count(&sizes), Vec::new());
        // Asking for one byte more takes an archive's reader to the end, where
        // it verifies the checksum.
        let mut reader = reader.take((count * element.width()) as u64 + 1);
        reader
            .read_to_end(&mut data)
            .map_err(|_| damaged("NumPy"))?;
        if data.len() > count * element.width() {
            return Err(FileProblem::AppendedArrays.into());
        }
        let numbers = element
            .decode(&data, count, byte_order)
            .ok_or(damaged("NumPy"))?;
        Ok(StoredArray {
            sizes,
            order,
            numbers,
        })
    });
}
