//! What a name may hold.

/// Begins the name of a column that only carries the bounds of a ranged row. Few readers take
/// `lower <= terms <= upper`, so such a row is written as an equation with this column.
pub const RANGE_PREFIX: &str = "~range_";

/// A column fixed at 1, whose cost is the objective's constant. GLPK refuses a bare number there,
/// and Clp reads it with the opposite sign.
pub const CONSTANT_COLUMN: &str = "~constant";

const NAME_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!' as usize;
    while byte < table.len() {
        table[byte] = !matches!(byte as u8, b'+' | b'-' | b'<' | b'>' | b'=' | b':' | b'\\' | b'*' | b'^');
        byte += 1;
    }
    table
};

#[inline]
pub fn is_name_byte(byte: u8) -> bool {
    NAME_BYTES[usize::from(byte)]
}

/// The length of the name that opens `text`. Between brackets it may hold signs, as `x[a-b]` does,
/// and before a letter a caret, which is no power there.
#[inline]
pub fn name_length(text: &[u8]) -> usize {
    let plain = text.iter().take_while(|&&byte| is_name_byte(byte)).count();
    if text.get(plain).is_some_and(|&byte| byte > b' ') { bracketed_length(text, plain) } else { plain }
}

fn bracketed_length(text: &[u8], plain: usize) -> usize {
    /// A bracket that stays open for longer is not sought further, which keeps reading linear.
    const LONGEST_SUBSCRIPT: usize = 255;
    // That would take `(x+y)` for a name.
    if text[0] == b'(' {
        return plain;
    }
    let (mut length, mut depth) = (plain, 0_usize);
    for (place, &byte) in text.iter().enumerate() {
        match byte {
            _ if byte <= b' ' || place > length + LONGEST_SUBSCRIPT => break,
            b'[' | b'(' => depth += 1,
            b']' | b')' => depth = depth.saturating_sub(1),
            b'^' if text.get(place + 1).is_some_and(|&next| next.is_ascii_alphabetic() || next == b'_') => {}
            _ if depth == 0 && !is_name_byte(byte) => break,
            _ => {}
        }
        if depth == 0 {
            length = length.max(place + 1);
        }
    }
    length
}
