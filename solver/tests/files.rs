//! Files as bytes: archives, encodings, line endings and damage; and basis files.

use std::io::{self, Read, Write};

use etalu::BasisStatus::{Basic, Free, Lower, Upper};
use etalu::io::{ReadError, ReadErrorKind, read_basis_from, read_model, read_model_from, write_basis};
use etalu::{Basis, Model};
use flate2::Compression;
use flate2::write::GzEncoder;

const MODEL: &str = "\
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

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str, byte_order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(byte_order).collect()
}

/// Delivers one byte at a time, so that every place in a file is once the end of a block.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Read::take(&mut self.0, 1).read(buffer)
    }
}

#[test]
fn every_way_of_saving_gives_the_same_model() {
    let marked = format!("\u{feff}{}", MODEL.replace('\n', "\r\n"));
    let (front, back) = MODEL.split_at(100);
    for (way, bytes) in [
        ("CR", MODEL.replace('\n', "\r").into_bytes()),
        ("no last line break", MODEL.trim_end().into()),
        ("byte order mark and CRLF", marked.clone().into_bytes()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16 LE", utf16(MODEL, u16::to_le_bytes)),
        ("unmarked UTF-16 BE", utf16(MODEL, u16::to_be_bytes)),
        ("gzip", gzip(MODEL)),
        ("gzip in members", [gzip(""), gzip(front), gzip(back)].concat()),
        ("gzipped UTF-16", gzip(utf16(&marked, u16::to_le_bytes))),
    ] {
        assert_eq!(read(&bytes).unwrap(), read(MODEL).unwrap(), "{way}");
        assert_eq!(read_model_from(Trickle(&bytes), way).unwrap().model, read(MODEL).unwrap(), "{way}");
    }
}

#[test]
fn lines_are_counted_alike_with_every_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        let text = "ROWS\n\n* comment\n Q row\n".replace('\n', ending);
        assert_eq!(read(&text).unwrap_err().line(), Some(4));
        assert_eq!(read_model_from(Trickle(text.as_bytes()), "test").unwrap_err().line(), Some(4));
    }
}

#[test]
fn names_are_decoded() {
    let windows = read(b"* caf\xe9\nROWS\n N c\nCOLUMNS\n caf\xe9\x80 c 1\nENDATA").unwrap();
    assert!(windows.column_names().eq(["café€"]));
    // Long enough to cross blocks, in the middle of a surrogate pair for one of the two prefixes.
    for prefix in ["", "x"] {
        let name = format!("{prefix}{}", "𝑥".repeat(100_000));
        let text = format!("ROWS\n N c\nCOLUMNS\n {name} c 1\nENDATA");
        assert!(read(&text).unwrap().column_names().eq([&name]));
        assert!(read(utf16(&text, u16::to_le_bytes)).unwrap().column_names().eq([&name]));
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let text = MODEL.trim_end();
    for whole in [text.into(), gzip(text), utf16(text, u16::to_le_bytes)] {
        for length in 0..whole.len() {
            assert!(read(&whole[..length]).is_err(), "{length} of {} bytes", whole.len());
        }
    }
    assert!(read(&text[..100]).unwrap_err().to_string().contains("cut short"));
}

#[test]
fn a_wrong_checksum_is_noticed_however_far_after_the_model() {
    for trailer in ["", "\n", "\0"] {
        let mut archive = gzip(MODEL.to_owned() + &trailer.repeat(500_000));
        let checksum = archive.len() - 8;
        archive[checksum] ^= 1;
        let error = read(archive).unwrap_err();
        assert!(error.to_string().contains("gzip archive is damaged"), "{error}");
        assert_eq!(error.kind(), ReadErrorKind::Malformed);
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    for (bytes, cause) in [
        (b"BZh91AY&SY".to_vec(), "bzip2"),
        (b"\x28\xb5\x2f\xfd\x24".to_vec(), "zstd"),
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
fn an_endless_line_is_refused() {
    assert_eq!(read_model_from(io::repeat(b' '), "test").unwrap_err().kind(), ReadErrorKind::TooLarge);
}

#[test]
fn messages_are_short_and_without_control_characters() {
    let message = read(format!("\x1b[2J{}\n", "x".repeat(10_000))).unwrap_err().to_string();
    assert!(message.len() < 400 && !message.contains('\x1b'), "{message}");
}

fn basis_text(model: &Model, basis: &Basis) -> String {
    let mut text = Vec::new();
    write_basis(model, basis, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn sample_basis() -> Basis {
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

fn mutated(original: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    let pieces: Vec<_> =
        " |\n|\r|\t|$| $ |*|-|e999|nan|'MARKER'|RHS|OBJNAME\n|ENDATA\n|é|\0".split('|').collect();
    let mut bytes = original.to_vec();
    for _ in 0..random.usize(1..4) {
        let place = random.usize(..bytes.len());
        let span = place..bytes.len().min(place + random.usize(..12));
        match random.u8(..4) {
            0 => bytes[place] = random.u8(..),
            1 => drop(bytes.drain(span)),
            2 => bytes[span].fill(b' '),
            _ => drop(bytes.splice(place..place, pieces[random.usize(..pieces.len())].bytes())),
        }
    }
    bytes
}

#[test]
fn mutated_files_are_read_or_refused_without_a_panic() {
    const ROUNDS: usize = 10_000;
    let model = read(MODEL).unwrap();
    let basis = basis_text(&model, &sample_basis());
    let originals = [MODEL.into(), MODEL.into(), gzip(MODEL), utf16(MODEL, u16::to_be_bytes)];
    let mut random = fastrand::Rng::with_seed(1);
    let (mut models_read, mut bases_read) = (0, 0);
    for original in originals.iter().cycle().take(ROUNDS) {
        models_read += usize::from(read(mutated(original, &mut random)).is_ok());
        let basis = mutated(basis.as_bytes(), &mut random);
        bases_read += usize::from(read_basis_from(&basis[..], "test", &model).is_ok());
    }
    // Both outcomes must be common, or the mutations test little.
    for count in [models_read, bases_read] {
        assert!((ROUNDS / 50..ROUNDS / 2).contains(&count), "{count}");
    }
}
