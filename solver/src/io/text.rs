//! Turns a file's bytes into text for names and messages.

use std::borrow::Cow;

/// A message quotes no more of a file than fits on a line or two of a terminal.
const EXCERPT_CHARACTERS: usize = 160;

/// Bytes 0x80 to 0x9F, where Windows-1252 departs from Latin-1. Its five gaps keep their codes.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// Each byte gives a character of its own, so different names stay different.
pub fn windows_1252(bytes: &[u8]) -> impl Iterator<Item = char> {
    bytes.iter().map(|&byte| match byte {
        0x80..0xA0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    })
}

/// UTF-8 where that is valid, and Windows-1252 otherwise.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| windows_1252(bytes).collect(), Cow::Borrowed)
}

/// Text that is short enough for a message and cannot steer a terminal.
#[cold]
pub fn excerpt(bytes: &[u8]) -> String {
    let text = decode(bytes);
    let mut characters = text.chars().map(|character| match character {
        '\t' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    });
    let mut excerpt: String = characters.by_ref().take(EXCERPT_CHARACTERS).collect();
    excerpt.extend(characters.next().map(|_| '…'));
    excerpt
}

/// The meaning that `table` gives to `word`, whatever its case.
pub fn look_up<T: Copy>(table: &[(&str, T)], word: &[u8]) -> Option<T> {
    table.iter().find(|(key, _)| key.as_bytes().eq_ignore_ascii_case(word)).map(|&(_, meaning)| meaning)
}
