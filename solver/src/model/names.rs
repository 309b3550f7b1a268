//! Row or column names in one buffer.

use std::fmt::Write;
use std::sync::OnceLock;

/// A list of names that costs no allocation for each name.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// The prefix and the count of those that it began with. They are spelled out when first asked for.
    numbering: (&'static str, usize),
    spelled: OnceLock<Spelled>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Spelled {
    text: String,
    ends: Vec<usize>,
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.spelled() == other.spelled()
    }
}

impl Eq for Names {}

impl Names {
    /// `prefix` followed by 1, 2 and so on.
    pub fn numbered(prefix: &'static str, count: usize) -> Self {
        Self { numbering: (prefix, count), spelled: OnceLock::new() }
    }

    /// The names that end at these places in `bytes`. Both come back unless each name is UTF-8.
    pub(crate) fn from_parts(bytes: Vec<u8>, ends: Vec<usize>) -> Result<Self, (Vec<u8>, Vec<usize>)> {
        match String::from_utf8(bytes) {
            Ok(text) if ends.iter().all(|&end| text.is_char_boundary(end)) => {
                Ok(Self { spelled: Spelled { text, ends }.into(), ..Self::default() })
            }
            Ok(text) => Err((text.into_bytes(), ends)),
            Err(error) => Err((error.into_bytes(), ends)),
        }
    }

    fn spelled(&self) -> &Spelled {
        self.spelled.get_or_init(|| {
            let ((prefix, count), mut names) = (self.numbering, Spelled::default());
            for number in 1..=count {
                let _ = write!(names.text, "{prefix}{number}");
                names.ends.push(names.text.len());
            }
            names
        })
    }

    /// Appends a name.
    pub fn push(&mut self, name: &str) {
        self.spelled();
        if let Some(Spelled { text, ends }) = self.spelled.get_mut() {
            text.push_str(name);
            ends.push(text.len());
        }
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.spelled.get().map_or(self.numbering.1, |spelled| spelled.ends.len())
    }

    /// Whether there is no name.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The name at `index`, which must be below [`len`](Self::len).
    pub fn get(&self, index: usize) -> &str {
        let Spelled { text, ends } = self.spelled();
        let start = index.checked_sub(1).map_or(0, |previous| ends[previous]);
        &text[start..ends[index]]
    }

    /// The names at `places`.
    pub fn select(&self, places: &[usize]) -> Self {
        places.iter().map(|&place| self.get(place)).collect()
    }

    /// The names in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len()).map(|index| self.get(index))
    }
}

impl<S: AsRef<str>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(source: I) -> Self {
        let mut names = Self::default();
        source.into_iter().for_each(|name| names.push(name.as_ref()));
        names
    }
}
