//! NumPy's `.npy`, and `.npz`, which is a zip archive of those.

use std::io::{Cursor, Read};

use npyz::{DType, Endianness, NpyHeader, TypeChar};
use zip::ZipArchive;

use super::element::{ByteOrder, Element};
use super::{Array, Order, Problem, Unsuitable, Variable, count, damaged};
use crate::base::limits;

/// `None` if this is not one of NumPy's files.
pub fn read(bytes: &[u8]) -> Result<Option<Vec<Variable>>, Problem> {
    if bytes.starts_with(b"\x93NUMPY") {
        let (variable, _) = variable("the array", bytes)?;
        return Ok(Some(vec![variable]));
    }
    let Some(mut archive) = bytes
        .starts_with(b"PK")
        .then(|| ZipArchive::new(Cursor::new(bytes)).ok())
        .flatten()
    else {
        return Ok(None);
    };
    let (mut variables, mut total) = (Vec::new(), 0);
    for position in 0..archive.len() {
        let Ok(entry) = archive.by_index(position) else {
            return Ok(None);
        };
        let Some(name) = entry
            .name()
            .ok()
            .and_then(|name| name.strip_suffix(".npy").map(str::to_owned))
        else {
            return Ok(None);
        };
        let (variable, is_text) = variable(&name, entry)?;
        total += variable
            .array
            .as_ref()
            .map_or(0, |array| array.numbers.len());
        limits::PAYOFFS.check(total)?;
        variables.extend((!is_text).then_some(variable));
    }
    Ok(Some(variables))
}

/// The array, and whether it holds texts, such as labels saved beside a matrix.
fn variable(name: &str, mut reader: impl Read) -> Result<(Variable, bool), Problem> {
    let header = NpyHeader::from_reader(&mut reader).map_err(|_| damaged("NumPy"))?;
    let sizes: Vec<usize> = header
        .shape()
        .iter()
        .map(|&size| size.try_into().unwrap_or(usize::MAX))
        .collect();
    let count = count(&sizes)?;
    let variable = |array| Variable {
        name: name.into(),
        is_scalar: count == 1,
        array,
    };
    let DType::Plain(kind) = header.dtype() else {
        return Ok((variable(Err(Unsuitable::Type("structured".into()))), false));
    };
    let element = match (kind.type_char(), kind.size_field() as usize) {
        (TypeChar::Int, width @ 1..=8) => Element::Signed(width),
        (TypeChar::Uint | TypeChar::Bool, width @ 1..=8) => Element::Unsigned(width),
        (TypeChar::Float, 4) => Element::Single,
        (TypeChar::Float, 8) => Element::Double,
        (TypeChar::Complex, _) => return Ok((variable(Err(Unsuitable::Complex)), false)),
        (other, _) => {
            let is_text = matches!(other, TypeChar::UnicodeStr | TypeChar::ByteStr);
            return Ok((variable(Err(Unsuitable::Type(kind.to_string()))), is_text));
        }
    };
    let mut data = Vec::new();
    // One byte more takes an archive's reader to the end, where it checks the
    // sum.
    reader
        .take((count * element.width()) as u64 + 1)
        .read_to_end(&mut data)
        .map_err(|_| damaged("NumPy"))?;
    if data.len() > count * element.width() {
        return Err(Problem::AppendedArrays);
    }
    let byte_order = if kind.endianness() == Endianness::Big {
        ByteOrder::Big
    } else {
        ByteOrder::Little
    };
    let numbers = element
        .decode(&data, count, byte_order)
        .ok_or(damaged("NumPy"))?;
    let order = if header.order() == npyz::Order::C {
        Order::ByRows
    } else {
        Order::ByColumns
    };
    Ok((
        variable(Ok(Array {
            sizes,
            order,
            numbers,
        })),
        false,
    ))
}
