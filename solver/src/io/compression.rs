//! The kinds of compression, told from a file's first bytes or from its name.

use std::fmt;
use std::io::{self, BufRead, Read, Write};
use std::path::{Path, PathBuf};

use super::members::Members;

/// A way of compressing a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    /// `.gz`
    Gzip,
    /// `.bz2`
    Bzip2,
    /// `.zst`
    Zstd,
}

impl Compression {
    pub(super) fn of_content(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            // The second is a skippable frame, with which `pzstd` begins.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    /// The compression that the ending of `path` asks for, and the path without that ending.
    pub fn of_path(path: &Path) -> (Option<Self>, PathBuf) {
        let compression = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("gz") => Self::Gzip,
            Some("bz2") => Self::Bzip2,
            Some("zst" | "zstd") => Self::Zstd,
            _ => return (None, path.to_owned()),
        };
        (Some(compression), path.with_extension(""))
    }

    /// Reads every member of an archive, and verifies its checksums.
    pub(super) fn decoder<'a>(self, archive: impl BufRead + 'a) -> io::Result<Box<dyn Read + 'a>> {
        Ok(match self {
            Self::Gzip => Box::new(Members::<_, flate2::bufread::GzDecoder<_>>::of(archive)),
            Self::Bzip2 => Box::new(Members::<_, bzip2::bufread::BzDecoder<_>>::of(archive)),
            #[cfg(feature = "zstd")]
            Self::Zstd => Box::new(Members::<_, super::zstd_window::Frame<_>>::of(archive)),
            #[cfg(not(feature = "zstd"))]
            Self::Zstd => return Err(without_zstd()),
        })
    }

    /// Compresses into `sink` whatever `content` writes.
    ///
    /// # Errors
    /// If `sink` or `content` fails.
    pub fn write<T>(
        self,
        sink: impl Write,
        content: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> io::Result<T> {
        match self {
            Self::Gzip => {
                let mut encoder = flate2::write::GzEncoder::new(sink, flate2::Compression::default());
                content(&mut encoder).and_then(|result| encoder.finish().map(|_| result))
            }
            Self::Bzip2 => {
                let mut encoder = bzip2::write::BzEncoder::new(sink, bzip2::Compression::default());
                content(&mut encoder).and_then(|result| encoder.finish().map(|_| result))
            }
            #[cfg(feature = "zstd")]
            Self::Zstd => {
                let mut encoder = zstd::Encoder::new(sink, zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                content(&mut encoder).and_then(|result| encoder.finish().map(|_| result))
            }
            #[cfg(not(feature = "zstd"))]
            Self::Zstd => Err(without_zstd()),
        }
    }
}

#[cfg(not(feature = "zstd"))]
fn without_zstd() -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, "a zstd archive needs etalu's `zstd` feature")
}

impl fmt::Display for Compression {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Zstd => "zstd",
        })
    }
}
