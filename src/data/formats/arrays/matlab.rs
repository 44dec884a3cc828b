//! Reads MATLAB's `.mat`: level 4, and level 5, which versions 6 and 7 write.
//!
//! A level 5 file is a header and then *elements*, each a type, a length and
//! that many bytes. A matrix is an element whose bytes are elements in turn:
//! its flags, its sizes, its name and its numbers. A structure or a cell array
//! has matrices in place of the numbers.
//!
//! Octave overstates the length of a character matrix of three or four bytes,
//! and of whatever holds one. So those are walked to find their ends.
//!
//! The crates `matfile` and `matrw` are not used, because they skip variables
//! in silence, print to standard output or panic on a damaged file.

use std::io::Read;

use flate2::read::ZlibDecoder;

use super::catalogue::{Catalogue, VariableName};
use super::element::{ByteOrder, Element};
use super::{DEEPEST_NESTING, FileProblem, Order, StoredArray, Unsuitable, count, damaged};
use crate::base::limits;

const HEADER_BYTES: usize = 128;
/// The type of an element that holds a matrix.
const MATRIX: u64 = 14;
/// The type of an element that holds another, compressed by zlib.
const COMPRESSED: u64 = 15;
const COMPLEX_FLAG: u64 = 0x800;
/// This much of a compressed matrix holds its sizes and its name.
const PREVIEW_BYTES: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Cell,
    Structure,
    Characters,
    Sparse,
    Numeric,
    /// An instance of a class such as `table`.
    Opaque,
    Other,
}

/// The bytes that are still to be read.
#[derive(Clone, Copy)]
struct MatCursor<'a> {
    rest: &'a [u8],
    order: ByteOrder,
}

/// The first three elements of a matrix.
struct Header {
    class: Class,
    is_complex: bool,
    sizes: Vec<usize>,
    /// The variable's name, which is empty for a member of a structure or a
    /// cell array.
    name: String,
}

/// Lists the variables in a file, or returns `None` if it is no binary MATLAB
/// file. Level 4 has no signature, so only the file's name can show it.
pub fn read<'a>(
    bytes: &[u8],
    is_named_mat: bool,
    wanted: Option<&'a str>,
) -> Result<Option<Catalogue<'a>>, FileProblem> {
    let mut catalogue = Catalogue::new(wanted);
    let order = match bytes.get(HEADER_BYTES - 4..HEADER_BYTES) {
        Some(b"\x00\x01IM") => ByteOrder::Little,
        Some(b"\x01\x00MI") => ByteOrder::Big,
        _ if bytes.starts_with(b"MATLAB 7.3")
            || bytes.starts_with(b"\x89HDF")
            || bytes.starts_with(b"Octave-1-") =>
        {
            return Err(FileProblem::LaterMatlab);
        }
        _ if is_named_mat
            && bytes.iter().take(4).filter(|&&byte| byte == 0).count() >= 2
            && !bytes.starts_with(b"#") =>
        {
            level_4(bytes, &mut catalogue)?;
            return Ok(Some(catalogue));
        }
        _ => return Ok(None),
    };
    let rest = &bytes[HEADER_BYTES..];
    let (mut file, mut totals) = (MatCursor { rest, order }, [0; 2]);
    while !file.rest.is_empty() {
        match { file }.word()? {
            MATRIX => file.matrix(None, 0, &mut catalogue)?,
            COMPRESSED => compressed(file.element()?.1, order, &mut totals, &mut catalogue)?,
            _ => drop(file.element()?),
        }
    }
    Ok(Some(catalogue))
}

/// Inflates one variable, unless its numbers are not needed. `totals` counts
/// the bytes inflated for other variables and for the one asked for, which the
/// others must not crowd out.
fn compressed(
    data: &[u8],
    order: ByteOrder,
    totals: &mut [usize; 2],
    catalogue: &mut Catalogue,
) -> Result<(), FileProblem> {
    let (mut decoder, mut inflated) = (ZlibDecoder::new(data), Vec::new());
    let mut inflate = |bytes: usize, inflated: &mut Vec<u8>| {
        let read = (&mut decoder).take(bytes as u64).read_to_end(inflated);
        read.map_err(|_| damaged("MATLAB"))
    };
    inflate(PREVIEW_BYTES, &mut inflated)?;
    let mut preview = MatCursor {
        rest: &inflated,
        order,
    };
    if preview.word()? != MATRIX || preview.word()? == 0 {
        return Ok(());
    }
    let Header {
        class, sizes, name, ..
    } = preview.header()?;
    let name = catalogue.declare(name);
    match class {
        Class::Characters | Class::Other => return Ok(()),
        // The matrix with no name is MATLAB's own store for objects.
        _ if name.text().is_empty() => return Ok(()),
        Class::Sparse => {
            catalogue.refuse(name, count(&sizes), Unsuitable::Sparse);
            return Ok(());
        }
        Class::Numeric if !catalogue.decodes(&name, &sizes) => {
            catalogue.add(name, sizes, |_| Err(damaged("MATLAB").into()));
            return Ok(());
        }
        _ => {}
    }
    let total = &mut totals[usize::from(catalogue.is_wanted_in(&name))];
    let room = (limits::FILE_BYTES.most + 1).saturating_sub(*total);
    *total += inflate(room, &mut inflated)?;
    if let Err(limit) = limits::FILE_BYTES.check(*total) {
        catalogue.refuse(name, usize::MAX, FileProblem::from(limit).into());
        return Ok(());
    }
    MatCursor {
        rest: &inflated,
        order,
    }
    .matrix(None, 0, catalogue)
}

impl<'a> MatCursor<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8], FileProblem> {
        self.rest.split_off(..length).ok_or(damaged("MATLAB"))
    }

    fn word(&mut self) -> Result<u64, FileProblem> {
        self.take(4).map(|bytes| self.order.read(bytes))
    }

    /// Reads one element, and returns its type and its bytes.
    fn element(&mut self) -> Result<(u64, &'a [u8]), FileProblem> {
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

    fn text(&mut self) -> Result<String, FileProblem> {
        Ok(String::from_utf8_lossy(self.element()?.1).into_owned())
    }

    fn header(&mut self) -> Result<Header, FileProblem> {
        let (order, rest) = (self.order, self.element()?.1);
        let flags = MatCursor { rest, order }.word()?;
        let class = match flags & 0xFF {
            1 => Class::Cell,
            2 => Class::Structure,
            4 => Class::Characters,
            5 => Class::Sparse,
            6..=15 => Class::Numeric,
            17 => Class::Opaque,
            _ => Class::Other,
        };
        let sizes = match class {
            Class::Opaque => &[],
            _ => self.element()?.1,
        };
        Ok(Header {
            class,
            is_complex: flags & COMPLEX_FLAG != 0,
            sizes: sizes
                .chunks(4)
                .map(|size| order.read(size) as usize)
                .collect(),
            name: self.text()?,
        })
    }

    /// Lists the matrix that starts here, and moves past it. It has a name of
    /// its own unless it is a `member`.
    fn matrix(
        &mut self,
        member: Option<VariableName>,
        depth: usize,
        catalogue: &mut Catalogue,
    ) -> Result<(), FileProblem> {
        let (kind, length) = (self.word()?, self.word()? as usize);
        if kind != MATRIX {
            return Err(damaged("MATLAB"));
        }
        if length == 0 {
            return Ok(());
        }
        let start = *self;
        let Header {
            class,
            is_complex,
            sizes,
            name,
        } = self.header()?;
        let (name, items) = (
            member.unwrap_or_else(|| catalogue.declare(name)),
            count(&sizes),
        );
        let has_more = start.rest.len() - self.rest.len() < length;
        match class {
            Class::Characters if has_more => return self.element().map(drop),
            Class::Cell if depth < DEEPEST_NESTING => {
                let mut cell = |item| self.matrix(Some(name.cell(item)), depth + 1, catalogue);
                return (0..items).try_for_each(&mut cell);
            }
            Class::Structure if depth < DEEPEST_NESTING && has_more => {
                return self.fields(&name, items, depth, catalogue);
            }
            Class::Sparse => catalogue.refuse(name, items, Unsuitable::Sparse),
            // The matrix with no name is MATLAB's own store for objects.
            Class::Numeric if name.text().is_empty() => {}
            Class::Numeric if is_complex => catalogue.refuse(name, items, Unsuitable::Complex),
            Class::Numeric => catalogue.add(name, sizes, |sizes| Ok(self.numbers(sizes)?)),
            Class::Opaque => {
                let (_, class) = (self.text()?, self.text()?);
                if class.ends_with("table") {
                    let name = VariableName::Member(name.text().into());
                    catalogue.refuse(name, usize::MAX, Unsuitable::Object(class));
                }
            }
            _ => {}
        }
        *self = start;
        self.take(length)?;
        self.take((length.next_multiple_of(8) - length).min(self.rest.len()))
            .map(drop)
    }

    /// Lists the fields of an array of structures. The field names all take the
    /// same number of bytes, and the fields of each of the `items` follow in
    /// turn.
    fn fields(
        &mut self,
        name: &VariableName,
        items: usize,
        depth: usize,
        catalogue: &mut Catalogue,
    ) -> Result<(), FileProblem> {
        let order = self.order;
        let width = order.read(self.element()?.1.get(..4).ok_or(damaged("MATLAB"))?) as usize;
        let fields = self.element()?.1.chunks(width.max(1));
        for item in 0..if fields.len() == 0 { 0 } else { items } {
            for field in fields.clone() {
                let field = field.split(|&byte| byte == 0).next().unwrap_or_default();
                let member = name.field(&String::from_utf8_lossy(field), item, items);
                self.matrix(Some(member), depth + 1, catalogue)?;
            }
        }
        Ok(())
    }

    /// Reads a matrix's numbers by their element's type, since MATLAB may store
    /// them in a narrower type than the matrix's class.
    fn numbers(&mut self, sizes: Vec<usize>) -> Result<StoredArray, FileProblem> {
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
        by_columns(sizes, element, data, self.order)
    }
}

fn by_columns(
    sizes: Vec<usize>,
    element: Element,
    data: &[u8],
    order: ByteOrder,
) -> Result<StoredArray, FileProblem> {
    let numbers = element.decode(data, count(&sizes), order);
    Ok(StoredArray {
        sizes,
        order: Order::ByColumns,
        numbers: numbers.ok_or(damaged("MATLAB"))?,
    })
}

/// Lists the variables of a level 4 file. Each variable is five words (its
/// type, rows, columns, whether it is complex, and its name's length), the name
/// and the numbers. The type's decimal digits are the byte order, 0, the
/// element and the kind.
fn level_4(bytes: &[u8], catalogue: &mut Catalogue) -> Result<(), FileProblem> {
    let is_little = bytes
        .get(..4)
        .is_some_and(|kind| ByteOrder::Little.read(kind) < 1000);
    let mut file = MatCursor {
        rest: bytes,
        order: if is_little {
            ByteOrder::Little
        } else {
            ByteOrder::Big
        },
    };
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
        let (name, count) = (catalogue.declare(name), count(&sizes));
        let data =
            file.take(count.saturating_mul(element.width() * (1 + usize::from(is_complex))))?;
        match kind % 10 {
            0 if is_complex => catalogue.refuse(name, count, Unsuitable::Complex),
            0 => catalogue.add(name, sizes, |sizes| {
                Ok(by_columns(sizes, element, data, file.order)?)
            }),
            1 => {}
            _ => catalogue.refuse(name, count, Unsuitable::Sparse),
        }
    }
    Ok(())
}
