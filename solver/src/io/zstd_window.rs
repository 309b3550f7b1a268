//! Opens a zstd frame with a window no longer than its content needs.
//!
//! A decoder sets aside the whole window that a frame declares, unless the frame also gives its content's size.
//! `zstd --long=31` on a pipe declares 2 GiB for any content. But each block holds at most 128 KiB, so counting
//! the blocks bounds the content, and a window of that length decodes it alike.

use std::io::{self, BufRead, Chain, Cursor, Read};

use super::members::Member;

const MAGIC: [u8; 4] = [0x28, 0xb5, 0x2f, 0xfd];

/// The magic number, a byte of flags, and the window's length.
const HEADER_BYTES: usize = 6;

/// The flags for a content's size, a single segment and a dictionary. Without them the header ends there.
const LONGER_HEADER: u8 = 0b1110_0011;

const BLOCK_LOG: u32 = 17;

/// A window up to 8 MiB, as the ordinary levels have, is not worth a look ahead.
const ORDINARY_WINDOW_LOG: u32 = 23;

/// The format's own limit, which is lower with 32-bit addresses.
const LONGEST_WINDOW_LOG: u32 = if usize::BITS > 32 { 31 } else { 30 };

/// The bytes that were read ahead, then the rest of the archive.
pub type Frame<R> = zstd::Decoder<'static, Chain<Cursor<Vec<u8>>, R>>;

impl<R: BufRead> Member<R> for Frame<R> {
    fn open(mut archive: R) -> io::Result<Self> {
        let mut ahead = Vec::new();
        fit_window(&mut archive, &mut ahead)?;
        let mut decoder = Self::with_buffer(Cursor::new(ahead).chain(archive))?.single_frame();
        decoder.window_log_max(LONGEST_WINDOW_LOG)?;
        Ok(decoder)
    }

    /// Nothing is read ahead beyond the frame, so nothing is lost here.
    fn close(self) -> R {
        self.finish().into_inner().1
    }
}

/// Moves the start of a frame to `ahead`, and shortens its window if the frame ends before it could fill that.
/// Damage is left for the decoder to report.
fn fit_window(archive: &mut impl Read, ahead: &mut Vec<u8>) -> io::Result<()> {
    let mut fetch = |ahead: &mut Vec<u8>, count: usize| {
        archive.take(count as u64).read_to_end(ahead).map(|fetched| fetched == count)
    };
    if !fetch(ahead, HEADER_BYTES)? || !ahead.starts_with(&MAGIC) || ahead[MAGIC.len()] & LONGER_HEADER != 0 {
        return Ok(());
    }
    let window_log = 10 + u32::from(ahead[HEADER_BYTES - 1] >> 3);
    if window_log <= ORDINARY_WINDOW_LOG {
        return Ok(());
    }
    for blocks in 1..1_u32 << (window_log.min(LONGEST_WINDOW_LOG + 1) - BLOCK_LOG) {
        let is_whole = fetch(ahead, 3)?;
        let [.., low, middle, high] = ahead[..] else { break };
        let header = u32::from_le_bytes([low, middle, high, 0]);
        let (is_last, is_one_byte_repeated) = (header & 1 == 1, header >> 1 & 3 == 1);
        if is_last || !is_whole || !fetch(ahead, if is_one_byte_repeated { 1 } else { header as usize >> 3 })?
        {
            ahead[HEADER_BYTES - 1] = ((BLOCK_LOG + blocks.next_power_of_two().ilog2() - 10) << 3) as u8;
            break;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::super::members::Members;
    use super::*;

    #[test]
    fn the_window_shrinks_to_the_content_and_still_reaches_its_start() {
        let mut random = fastrand::Rng::with_seed(1);
        let noise: Vec<u8> = (0..300_000).map(|_| random.u8(..)).collect();
        let content = [&noise[..], &vec![b' '; 9 << 20], &noise].concat();
        let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
        encoder.window_log(27).and(encoder.long_distance_matching(true)).unwrap();
        encoder.write_all(&content).unwrap();
        let archive = encoder.finish().unwrap();
        assert!(archive.len() < 2 * noise.len());

        let mut ahead = Vec::new();
        fit_window(&mut &archive[..], &mut ahead).unwrap();
        assert_eq!([archive[5] >> 3, ahead[5] >> 3], [27 - 10, 24 - 10]);
        let mut decoded = Vec::new();
        Members::<_, Frame<_>>::of(&archive[..]).read_to_end(&mut decoded).unwrap();
        assert!(decoded == content);
    }
}
