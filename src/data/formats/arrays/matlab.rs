//! MATLAB's `.mat`: level 4, and level 5, which versions 6 and 7 write.
//!
//! A level 5 file is a header and then *elements*, each a type, a length and
//! that many bytes. A matrix is an element whose bytes are elements in turn:
//! its flags, its sizes, its name and its numbers.

use std::io::Read;

use flate2::read::ZlibDecoder;

use super::element::{ByteOrder, Element};
use super::{Array, Order, Problem, Unsuitable, Variable, count, damaged};
use crate::base::limits;

const HEADER_BYTES: usize = 128;
const MATRIX: u64 = 14;
const COMPRESSED: u64 = 15;
const SPARSE_CLASS: u64 = 5;
const NUMERIC_CLASSES: std::ops::RangeInclusive<u64> = 6..=15;
const COMPLEX_FLAG: u64 = 0x800;

/// The bytes that are still to be read.
struct Cursor<'a> {
    rest: &'a [u8],
    order: ByteOrder,
}

/// `None` if this is no binary MATLAB file. Level 4 has no signature, so only
/// its name can show it.
pub fn read(bytes: &[u8], is_named_mat: bool) -> Result<Option<Vec<Variable>>, Problem> {
    let order = match bytes.get(HEADER_BYTES - 4..HEADER_BYTES) {
        Some(b"\x00\x01IM") => ByteOrder::Little,
        Some(b"\x01\x00MI") => ByteOrder::Big,
        _ if bytes.starts_with(b"MATLAB 7.3")
            || bytes.starts_with(b"\x89HDF")
            || bytes.starts_with(b"Octave-1-") =>
        {
            return Err(Problem::LaterMatlab);
        }
        _ if is_named_mat
            && bytes.iter().take(4).filter(|&&byte| byte == 0).count() >= 2
            && !bytes.starts_with(b"#") =>
        {
            return level_4(bytes).map(Some);
        }
        _ => return Ok(None),
    };
    let (mut file, mut variables, mut total) = (
        Cursor {
            rest: &bytes[HEADER_BYTES..],
            order,
        },
        Vec::new(),
        0,
    );
    while !file.rest.is_empty() {
        let (mut kind, mut data) = file.element()?;
        let mut inflated = Vec::new();
        if kind == COMPRESSED {
            let room = (limits::FILE_BYTES.most - total) as u64;
            total += ZlibDecoder::new(data)
                .take(room + 1)
                .read_to_end(&mut inflated)
                .map_err(|_| damaged("MATLAB"))?;
            limits::FILE_BYTES.check(total)?;
            (kind, data) = Cursor {
                rest: &inflated,
                order,
            }
            .element()?;
        }
        if kind == MATRIX && !data.is_empty() {
            variables.extend(Cursor { rest: data, order }.matrix()?);
        }
    }
    Ok(Some(variables))
}

impl<'a> Cursor<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8], Problem> {
        self.rest.split_off(..length).ok_or(damaged("MATLAB"))
    }

    fn word(&mut self) -> Result<u64, Problem> {
        self.take(4).map(|bytes| self.order.read(bytes))
    }

    /// An element's type and bytes.
    fn element(&mut self) -> Result<(u64, &'a [u8]), Problem> {
        let tag = self.word()?;
        // Up to four bytes may be packed with their type and length into eight.
        if tag >> 16 != 0 {
            return Ok((
                tag & 0xFFFF,
                self.take(4)?
                    .get(..(tag >> 16) as usize)
                    .ok_or(damaged("MATLAB"))?,
            ));
        }
        let length = self.word()? as usize;
        let data = self.take(length)?;
        if tag != COMPRESSED {
            self.take((length.next_multiple_of(8) - length).min(self.rest.len()))?;
        }
        Ok((tag, data))
    }

    fn matrix(mut self) -> Result<Option<Variable>, Problem> {
        let flags = Cursor {
            rest: self.element()?.1,
            ..self
        }
        .word()?;
        let class = flags & 0xFF;
        if class != SPARSE_CLASS && !NUMERIC_CLASSES.contains(&class) {
            return Ok(None);
        }
        let sizes: Vec<usize> = self
            .element()?
            .1
            .chunks(4)
            .map(|size| self.order.read(size) as usize)
            .collect();
        let name = String::from_utf8_lossy(self.element()?.1).into_owned();
        let is_scalar = sizes.iter().all(|&size| size == 1);
        let array = match (class, flags & COMPLEX_FLAG) {
            (SPARSE_CLASS, _) => Err(Unsuitable::Sparse),
            (_, 0) => {
                // The numbers may be stored in a narrower type than the
                // matrix's own.
                let (kind, data) = self.element()?;
                let element = match kind {
                    1 | 3 | 5 => Element::Signed(1 << (kind / 2)),
                    2 | 4 | 6 => Element::Unsigned(1 << (kind / 2 - 1)),
                    7 => Element::Single,
                    9 => Element::Double,
                    12 => Element::Signed(8),
                    13 => Element::Unsigned(8),
                    _ => return Err(damaged("MATLAB")),
                };
                let numbers = element
                    .decode(data, count(&sizes)?, self.order)
                    .ok_or(damaged("MATLAB"))?;
                Ok(Array {
                    sizes,
                    order: Order::ByColumns,
                    numbers,
                })
            }
            _ => Err(Unsuitable::Complex),
        };
        // The matrix with no name is MATLAB's own store for objects.
        Ok((!name.is_empty()).then_some(Variable {
            name,
            is_scalar,
            array,
        }))
    }
}

/// Each variable is five words (its type, rows, columns, whether it is complex,
/// and its name's length), the name and the numbers. The type's decimal digits
/// are the byte order, 0, the element and the kind.
fn level_4(bytes: &[u8]) -> Result<Vec<Variable>, Problem> {
    let is_little = bytes
        .get(..4)
        .is_some_and(|kind| ByteOrder::Little.read(kind) < 1000);
    let mut file = Cursor {
        rest: bytes,
        order: if is_little {
            ByteOrder::Little
        } else {
            ByteOrder::Big
        },
    };
    let mut variables = Vec::new();
    while !file.rest.is_empty() {
        let [kind, rows, columns, is_complex, name_length] =
            [(); 5].map(|()| file.word().map(|word| word as usize));
        let (kind, sizes, is_complex) = (kind?, vec![rows?, columns?], is_complex? != 0);
        let name = String::from_utf8_lossy(file.take(name_length?)?)
            .trim_end_matches('\0')
            .to_owned();
        let elements = [
            Element::Double,
            Element::Single,
            Element::Signed(4),
            Element::Signed(2),
            Element::Unsigned(2),
            Element::Unsigned(1),
        ];
        let element = *elements
            .get(kind / 10 % 100)
            .filter(|_| kind / 1000 == usize::from(!is_little))
            .ok_or(damaged("MATLAB"))?;
        let count = count(&sizes)?;
        let data = file.take(count * element.width() * (1 + usize::from(is_complex)))?;
        let array = match kind % 10 {
            0 if is_complex => Err(Unsuitable::Complex),
            0 => Ok(Array {
                sizes,
                order: Order::ByColumns,
                numbers: element
                    .decode(data, count, file.order)
                    .ok_or(damaged("MATLAB"))?,
            }),
            1 => continue,
            _ => Err(Unsuitable::Sparse),
        };
        variables.push(Variable {
            name,
            is_scalar: count == 1,
            array,
        });
    }
    Ok(variables)
}
