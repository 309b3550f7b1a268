//! Takes the compression and the character encoding off a stream, by its first bytes.

use std::io::{self, BufReader, Cursor, ErrorKind, Read};

use super::compression::Compression;
use super::error::{Cause, Fault};

pub type Source<'a> = Box<dyn Read + 'a>;

/// Enough for the longest signature below.
const SIGNATURE_BYTES: u64 = 6;

/// Large enough that system calls cost little beside the decoding.
const BUFFER_BYTES: usize = 64 << 10;

const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";
const REFUSED: [(&[u8], &str); 5] = [
    (b"\xfd7zXZ\0", "an xz archive"),
    (b"PK\x03\x04", "a zip archive"),
    (b"7z\xbc\xaf\x27\x1c", "a 7z archive"),
    (b"\xff\xfe\0\0", "UTF-32"),
    (b"\0\0\xfe\xff", "UTF-32"),
];

/// The bytes in `source`, out of any archive.
pub fn decompressed(source: Source<'_>) -> Result<Source<'_>, Fault> {
    let (head, rest) = split_head(source)?;
    let (compression, whole) = (Compression::of_content(&head), Cursor::new(head).chain(rest));
    let Some(compression) = compression else { return Ok(Box::new(whole)) };
    let decoder = compression.decoder(BufReader::with_capacity(BUFFER_BYTES, whole)).map_err(Cause::Io)?;
    Ok(Box::new(Archive { decoder, compression }))
}

/// The text in `source`, without a byte order mark, in an encoding that agrees with ASCII.
pub fn plain_text(source: Source<'_>) -> Result<Source<'_>, Fault> {
    let (mut head, rest) = split_head(decompressed(source)?)?;
    if Compression::of_content(&head).is_some() {
        return Err(Cause::UnsupportedContainer("an archive inside another").into());
    }
    if let Some((_, what)) = REFUSED.iter().find(|(signature, _)| head.starts_with(signature)) {
        return Err(Cause::UnsupportedContainer(what).into());
    }
    let (mark_length, utf16): (usize, Option<ByteOrder>) = match head[..] {
        [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes)),
        [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes)),
        [1..0x80, 0, 1..0x80, 0, ..] => (0, Some(u16::from_le_bytes)),
        [0, 1..0x80, 0, 1..0x80, ..] => (0, Some(u16::from_be_bytes)),
        _ if head.starts_with(UTF8_MARK) => (UTF8_MARK.len(), None),
        _ => (0, None),
    };
    let text = Box::new(Cursor::new(head.split_off(mark_length)).chain(rest));
    Ok(match utf16 {
        Some(byte_order) => Box::new(Utf16 { source: text, byte_order, decoded: Cursor::default() }),
        None => text,
    })
}

/// Tells the decoders' complaints from failures of the source beneath them.
pub fn read_failure(error: io::Error) -> Fault {
    match error.downcast::<Undecodable>() {
        Ok(Undecodable(why)) => Cause::Undecodable(why).into(),
        Err(error) => Cause::Io(error).into(),
    }
}

fn split_head(mut source: Source<'_>) -> Result<(Vec<u8>, Source<'_>), Fault> {
    let mut head = Vec::new();
    source.by_ref().take(SIGNATURE_BYTES).read_to_end(&mut head).map_err(read_failure)?;
    Ok((head, source))
}

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Undecodable(String);

struct Archive<'a> {
    decoder: Source<'a>,
    compression: Compression,
}

impl Read for Archive<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| match error.kind() {
            ErrorKind::InvalidInput
            | ErrorKind::InvalidData
            | ErrorKind::UnexpectedEof
            | ErrorKind::Other => {
                let why = format!("the {} archive is damaged or cut short ({error})", self.compression);
                io::Error::other(Undecodable(why))
            }
            _ => error,
        })
    }
}

type ByteOrder = fn([u8; 2]) -> u16;

/// Reads UTF-16 as UTF-8.
struct Utf16<'a> {
    source: Source<'a>,
    byte_order: ByteOrder,
    decoded: Cursor<String>,
}

impl Utf16<'_> {
    fn decode_block(&mut self) -> io::Result<String> {
        const OPENS_A_PAIR: std::ops::Range<u16> = 0xD800..0xDC00;
        let mut bytes = Vec::with_capacity(BUFFER_BYTES);
        self.source.by_ref().take(BUFFER_BYTES as u64).read_to_end(&mut bytes)?;
        if bytes.last_chunk().is_some_and(|&unit| OPENS_A_PAIR.contains(&(self.byte_order)(unit))) {
            self.source.by_ref().take(2).read_to_end(&mut bytes)?;
        }
        let (units, odd_byte) = bytes.as_chunks();
        match char::decode_utf16(units.iter().map(|&unit| (self.byte_order)(unit))).collect() {
            Ok(text) if odd_byte.is_empty() => Ok(text),
            _ => Err(io::Error::other(Undecodable("the UTF-16 text is damaged or cut short".to_owned()))),
        }
    }
}

impl Read for Utf16<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.position() == self.decoded.get_ref().len() as u64 {
            self.decoded = Cursor::new(self.decode_block()?);
        }
        self.decoded.read(buffer)
    }
}
