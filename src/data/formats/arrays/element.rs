//! Decodes numbers as binary files store them.

use crate::theory::number::{Number, Rational};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ByteOrder {
    Little,
    Big,
}

/// The type of an array's entries. The integers' widths are in bytes, from 1 to
/// 8.
#[derive(Debug, Clone, Copy)]
pub enum Element {
    Signed(usize),
    Unsigned(usize),
    Single,
    Double,
}

impl ByteOrder {
    /// Reads an unsigned integer of at most eight bytes.
    pub fn read(self, bytes: &[u8]) -> u64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        match self {
            Self::Little => bytes.iter().rfold(0, append),
            Self::Big => bytes.iter().fold(0, append),
        }
    }
}

impl Element {
    pub fn width(self) -> usize {
        match self {
            Self::Signed(width) | Self::Unsigned(width) => width,
            Self::Single => 4,
            Self::Double => 8,
        }
    }

    /// Decodes the first `count` numbers, if there are that many. NaN and the
    /// infinities are `None`.
    pub fn decode(
        self,
        bytes: &[u8],
        count: usize,
        order: ByteOrder,
    ) -> Option<Vec<Option<Number>>> {
        let number = |bits: u64| match self {
            Self::Signed(width) => Some(Number::integer(
                (bits << (64 - 8 * width)).cast_signed() >> (64 - 8 * width),
            )),
            Self::Unsigned(_) => Some(Rational::from(bits).into()),
            // A single 0.1 means 0.1, which it would not once it was widened.
            Self::Single => {
                Number::float(f32::from_bits(bits as u32).to_string().parse().ok()?).ok()
            }
            Self::Double => Number::float(f64::from_bits(bits)).ok(),
        };
        Some(
            bytes
                .get(..count * self.width())?
                .chunks(self.width())
                .map(|bytes| number(order.read(bytes)))
                .collect(),
        )
    }
}
