//! Finds bytes in a window of text without a branch, since the lengths of words and lines defeat the predictor.

use wide::u8x16;

use super::buffer::WINDOW;

pub type Window = [u8; WINDOW];

/// Sets bit i if byte i is a blank or a control character.
#[inline]
pub fn blanks(window: &Window) -> u64 {
    mask(window, |bytes| bytes.min(u8x16::splat(b' ')).simd_eq(bytes))
}

/// Sets bit i if byte i is a line break, a zero byte, or one of the few control characters between them.
#[inline]
pub fn stops(window: &Window) -> u64 {
    mask(window, |bytes| bytes.min(u8x16::splat(b'\r')).simd_eq(bytes) & !bytes.simd_eq(u8x16::splat(b'\t')))
}

#[inline]
fn mask(window: &Window, test: impl Fn(u8x16) -> u8x16) -> u64 {
    let parts = window.as_chunks().0.iter().map(|&bytes| u64::from(test(u8x16::new(bytes)).to_bitmask()));
    parts.rev().fold(0, |mask, part| mask << 16 | part)
}
