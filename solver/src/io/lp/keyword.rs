//! The words that open sections.

use super::names::is_name_byte;
use crate::model::Sense;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Objective(Sense),
    Rows,
    /// Rows that an integer program's solver adds late. They bind all the same.
    LazyRows,
    Bounds,
    Integers,
    Binaries,
    /// A section that describes this feature. Some writers leave it there empty.
    Unsupported(&'static str),
    End,
}

const MINIMIZE: Section = Section::Objective(Sense::Minimize);
const MAXIMIZE: Section = Section::Objective(Sense::Maximize);
const SEMI_INTEGER: Section = Section::Unsupported("semi-integer columns");
const PARTIAL_INTEGER: Section = Section::Unsupported("partial-integer columns");
const CUTS: Section = Section::Unsupported("the cuts of an integer program");
const SEMI_CONTINUOUS: Section = Section::Unsupported("semi-continuous columns");

/// A keyword comes before any that it begins with.
const KEYWORDS: &[(&str, Section)] = &[
    ("minimize", MINIMIZE),
    ("minimise", MINIMIZE),
    ("minimum", MINIMIZE),
    ("min", MINIMIZE),
    ("maximize", MAXIMIZE),
    ("maximise", MAXIMIZE),
    ("maximum", MAXIMIZE),
    ("max", MAXIMIZE),
    ("subject to", Section::Rows),
    ("such that", Section::Rows),
    ("s.t.", Section::Rows),
    ("st.", Section::Rows),
    ("st", Section::Rows),
    ("bounds", Section::Bounds),
    ("bound", Section::Bounds),
    ("general constraints", Section::Unsupported("general constraints")),
    ("gencons", Section::Unsupported("general constraints")),
    ("generals", Section::Integers),
    ("general", Section::Integers),
    ("gens", Section::Integers),
    ("gen", Section::Integers),
    ("integers", Section::Integers),
    ("integer", Section::Integers),
    ("ints", Section::Integers),
    ("int", Section::Integers),
    ("binaries", Section::Binaries),
    ("binary", Section::Binaries),
    ("bins", Section::Binaries),
    ("bin", Section::Binaries),
    ("semi integers", SEMI_INTEGER),
    ("semi integer", SEMI_INTEGER),
    ("semi-integers", SEMI_INTEGER),
    ("semi-integer", SEMI_INTEGER),
    ("s.i.", SEMI_INTEGER),
    ("partial integers", PARTIAL_INTEGER),
    ("partial integer", PARTIAL_INTEGER),
    ("p.i.", PARTIAL_INTEGER),
    ("semi continuous", SEMI_CONTINUOUS),
    ("s.c.", SEMI_CONTINUOUS),
    ("semi-continuous", SEMI_CONTINUOUS),
    ("semis", SEMI_CONTINUOUS),
    ("semi", SEMI_CONTINUOUS),
    ("sos", Section::Unsupported("special ordered sets")),
    ("lazy constraints", Section::LazyRows),
    ("delayed rows", Section::LazyRows),
    ("user cuts", CUTS),
    ("model cuts", CUTS),
    ("pwlobj", Section::Unsupported("a piecewise-linear objective")),
    ("pwl", Section::Unsupported("piecewise-linear rows")),
    ("end", Section::End),
];

/// The section whose keyword opens `text`, and the keyword's length there.
pub fn section_at(text: &[u8]) -> Option<(Section, usize)> {
    let initial = text.first()?.to_ascii_lowercase();
    let mut candidates = KEYWORDS.iter().filter(|(keyword, _)| keyword.as_bytes()[0] == initial);
    candidates.find_map(|&(keyword, section)| Some((section, match_words(keyword, text)?)))
}

/// The length of `words` at the start of `text`, in any case and with any blanks between them.
pub fn match_words(words: &str, text: &[u8]) -> Option<usize> {
    let mut rest = text;
    for word in words.split(' ') {
        let (start, after) = after_blanks(rest).split_at_checked(word.len())?;
        if !start.eq_ignore_ascii_case(word.as_bytes()) || after.first().copied().is_some_and(is_name_byte) {
            return None;
        }
        rest = after;
    }
    Some(text.len() - rest.len())
}

/// The rest of `text` from the first byte that is no blank within a line.
#[inline]
pub fn after_blanks(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()..]
}

/// Whether a reader might take `name` for a keyword, or for the first word of one.
pub fn is_reserved(name: &str) -> bool {
    let first_words = KEYWORDS.iter().filter_map(|(keyword, _)| keyword.split(' ').next());
    first_words.chain(["free"]).any(|word| word.eq_ignore_ascii_case(name))
}

/// Whether a file whose first word opens `text` is in an LP format, CPLEX's or another.
pub fn opens_file(text: &[u8]) -> bool {
    matches!(text, [b'\\', ..] | [b'/', b'*' | b'/', ..])
        || matches!(section_at(text), Some((Section::Objective(_) | Section::Rows, _)))
}
