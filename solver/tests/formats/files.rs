//! Files as bytes: archives, encodings, line endings and damage; and basis files.

use std::io::{self, Read};

use etalu::BasisStatus::{Basic, Free, Lower, Upper};
use etalu::io::{
    Compression, ReadError, ReadErrorKind, read_basis_from, read_model, read_model_from, write_basis,
};
use etalu::{Basis, Model};

pub const MODEL: &str = "\
NAME          PLAN
ROWS
 N  COST
 G  ROW 1
 L  CAP
COLUMNS
    ORE A     COST                 2   ROW 1                1
    ORE A     CAP                  1
    X         COST                 3   ROW 1                1
    X 1       CAP                  1
    FREE      CAP                  0
RHS
    B         ROW 1                4   CAP                  3
RANGES
    R         CAP                  2
BOUNDS
 UP BD        X 1                  8
 FR BD        FREE
ENDATA
";

fn read(bytes: impl AsRef<[u8]>) -> Result<Model, ReadError> {
    read_model_from(bytes.as_ref(), "test").map(|read| read.model)
}

pub const COMPRESSIONS: &[Compression] = &[
    Compression::Gzip,
    Compression::Bzip2,
    #[cfg(feature = "zstd")]
    Compression::Zstd,
];

pub fn packed(compression: Compression, bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut archive = Vec::new();
    compression.write(&mut archive, |sink| sink.write_all(bytes.as_ref())).unwrap();
    archive
}

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    packed(Compression::Gzip, bytes)
}

pub fn utf16(text: &str, byte_order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(byte_order).collect()
}

/// Delivers one byte at a time, so that every place in a file is once the end of a block.
pub struct Trickle<'a>(pub &'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Read::take(&mut self.0, 1).read(buffer)
    }
}

pub const LP_MODEL: &str = "\
\\Problem name: PLAN
Maximize
 gain: 2 ore + 3 x[1,a] - 0.5e1 y + 7
Subject To
 need: ore + x[1,a] >= 4 \\ a comment
 1 <= ore
   - y <= 3
Bounds
 -inf <= x[1,a] <= 8
 y free
Generals
 ore
End
";

#[test]
fn every_way_of_saving_gives_the_same_model() {
    for model in [MODEL, LP_MODEL] {
        let marked = format!("\u{feff}{}", model.replace('\n', "\r\n"));
        let (front, back) = model.split_at(100);
        let mut ways = vec![
            ("CR", model.replace('\n', "\r").into_bytes()),
            ("no last line break", model.trim_end().into()),
            ("blank lines first", format!("\n \t\r\n{model}").into_bytes()),
            ("byte order mark and CRLF", marked.clone().into_bytes()),
            ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
            ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
            ("unmarked UTF-16 LE", utf16(model, u16::to_le_bytes)),
            ("unmarked UTF-16 BE", utf16(model, u16::to_be_bytes)),
            ("gzipped UTF-16", gzip(utf16(&marked, u16::to_le_bytes))),
        ];
        for &compression in COMPRESSIONS {
            ways.push(("compressed", packed(compression, model)));
            ways.push(("in members", ["", front, back].map(|part| packed(compression, part)).concat()));
            let padded = |part| [packed(compression, part), vec![0; 700]].concat();
            ways.push(("padded with zeros", [front, back].map(padded).concat()));
        }
        for (way, bytes) in ways {
            assert_eq!(read(&bytes).unwrap(), read(model).unwrap(), "{way}");
            assert_eq!(read_model_from(Trickle(&bytes), way).unwrap().model, read(model).unwrap(), "{way}");
        }
    }
}

#[test]
fn lines_are_counted_alike_with_every_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        for text in ["\n \nROWS\n\n* comment\n Q row\n", "\n \nMin\n\n\\ comment\n x y\n"] {
            let text = text.replace('\n', ending);
            assert_eq!(read(&text).unwrap_err().line(), Some(6));
            assert_eq!(read_model_from(Trickle(text.as_bytes()), "test").unwrap_err().line(), Some(6));
        }
    }
}

#[test]
fn names_are_decoded() {
    let windows = read(b"* caf\xe9\nROWS\n N c\nCOLUMNS\n caf\xe9\x80 c 1\nENDATA").unwrap();
    assert!(windows.column_names().eq(["café€"]));
    // Long enough to cross blocks, in the middle of a surrogate pair for one of the two prefixes.
    for prefix in ["", "x"] {
        let name = format!("{prefix}{}", "𝑥".repeat(16_380));
        let text = format!("ROWS\n N c\nCOLUMNS\n {name} c 1\nENDATA");
        assert!(read(&text).unwrap().column_names().eq([&name]));
        assert!(read(utf16(&text, u16::to_le_bytes)).unwrap().column_names().eq([&name]));
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for text in [MODEL.trim_end(), LP_MODEL.trim_end()] {
        let archives = COMPRESSIONS.iter().map(|&compression| packed(compression, text));
        for whole in archives.chain([text.into(), utf16(text, u16::to_le_bytes)]) {
            for length in 0..whole.len() {
                assert!(read(&whole[..length]).is_err(), "{length} of {} bytes", whole.len());
            }
        }
        assert!(read(&text[..100]).unwrap_err().to_string().contains("cut short"));
    }
}

#[test]
fn a_wrong_checksum_is_noticed_however_far_after_the_model() {
    for (model, trailer) in [(MODEL, ""), (MODEL, "\n"), (MODEL, "\0"), (LP_MODEL, "\n"), (LP_MODEL, "\0")] {
        for &compression in COMPRESSIONS {
            let mut archive = packed(compression, model.to_owned() + &trailer.repeat(500_000));
            let checksum = archive.len() - if compression == Compression::Gzip { 8 } else { 2 };
            archive[checksum] ^= 1;
            let error = read(archive).unwrap_err();
            assert!(error.to_string().contains(&format!("{compression} archive is damaged")), "{error}");
            assert_eq!(error.kind(), ReadErrorKind::Malformed);
        }
    }
}

#[test]
fn only_zeros_may_follow_an_archive() {
    for &compression in COMPRESSIONS {
        let error =
            read([&packed(compression, MODEL), &b"\0\0 and some more text"[..]].concat()).unwrap_err();
        assert!(error.to_string().contains("archive is damaged"), "{error}");
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    for (bytes, cause) in [
        (b"\xfd7zXZ\0".to_vec(), "xz"),
        (b"PK\x03\x04\x14\0".to_vec(), "zip"),
        (gzip(gzip(MODEL)), "inside another"),
        (MODEL.replace("    X 1", "\0\0\0\0X 1").into_bytes(), "line 10: found a zero byte"),
    ] {
        let error = read(bytes).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert_eq!(read_model("no such file").unwrap_err().kind(), ReadErrorKind::Io(io::ErrorKind::NotFound));
}

#[test]
fn an_endless_line_or_name_is_refused() {
    for opening in ["ROWS\n N ", "Minimize\n "] {
        let endless = opening.as_bytes().chain(io::repeat(b'x'));
        assert_eq!(read_model_from(endless, "test").unwrap_err().kind(), ReadErrorKind::TooLarge);
        let error = read(format!("{opening}{}\n", "x".repeat(70_000))).unwrap_err();
        assert!(error.to_string().contains("line 2: a name or number is longer"), "{error}");
    }
    assert_eq!(read_model_from(io::repeat(b' '), "test").unwrap_err().kind(), ReadErrorKind::TooLarge);
}

#[test]
fn messages_are_short_and_without_control_characters() {
    let message = read(format!("\x1b[2J{}\n", "x".repeat(10_000))).unwrap_err().to_string();
    assert!(message.len() < 400 && !message.contains('\x1b'), "{message}");
}

pub fn basis_text(model: &Model, basis: &Basis) -> String {
    let mut text = Vec::new();
    write_basis(model, basis, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

pub fn sample_basis() -> Basis {
    Basis::new(vec![Basic, Basic, Upper, Free], vec![Lower, Upper])
}

#[test]
fn a_basis_is_written_as_clp_reads_it() {
    let text = basis_text(&read(MODEL).unwrap(), &sample_basis());
    assert_eq!(
        text,
        "NAME          PLAN\n XL OREA      ROW1\n XU X         CAP\n UL X1        _dummy_\nENDATA\n"
    );
}

#[test]
fn a_basis_is_read_in_every_dialect() {
    let model = read(MODEL).unwrap();
    for text in [
        &basis_text(&model, &sample_basis()),
        "NAME\n XL ORE A     ROW 1\n XU X         CAP\n UL X 1\n LL FREE\nENDATA\n",
        "NAME PLAN VALUES\n XL OREA      ROW1     3.\n XU X      CAP     1.\n UL X1      _dummy_     8.\nENDATA\n",
        "NAME PLAN FREEIEEE\n XL OREA   ROW1   o04000000000\n XU X CAP *0+000000000\n UL X1 _dummy_ g04\nENDATA\n",
        "* a comment\r\nxl OREA ROW1\r\nxu X CAP\r\nul X1\r\nendata",
    ] {
        assert_eq!(read_basis_from(text.as_bytes(), "test", &model).unwrap(), sample_basis(), "{text}");
    }
}

#[test]
fn names_keep_their_blanks_where_only_those_tell_them_apart() {
    let model = read(MODEL.replace("FREE", "X1  ")).unwrap();
    let text = basis_text(&model, &sample_basis());
    assert_eq!(read_basis_from(text.as_bytes(), "test", &model).unwrap(), sample_basis(), "{text}");
}

#[test]
fn a_faulty_basis_is_refused() {
    let model = read(MODEL).unwrap();
    for (text, cause) in [
        ("", "empty"),
        ("NAME\n XU X CAP\n", "without ENDATA"),
        ("NAME\n XU Y CAP\nENDATA", "line 2: the model has no column `Y`"),
        ("NAME\n XU X COST\nENDATA", "no row `COST`"),
        ("NAME\n XU X\nENDATA", "expected a column name and a row name"),
        (MODEL, "found `ROWS`"),
    ] {
        let error = read_basis_from(text.as_bytes(), "test", &model).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert!(write_basis(&model, &Basis::new(vec![Basic; 4], vec![Basic; 2]), Vec::new()).is_err());
}
