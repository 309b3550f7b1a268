//! Row or column names in one buffer.

use std::fmt::Write;

/// A list of names that costs no allocation for each name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    /// `prefix` followed by 1, 2 and so on.
    pub fn numbered(prefix: &str, count: usize) -> Self {
        let mut names = Self { text: String::new(), ends: Vec::with_capacity(count) };
        // Formatting every number would take longer than copying a matrix, so ten share all but their last digit.
        let mut stem = prefix.to_owned();
        for number in 1..=count {
            if number % 10 == 0 {
                stem.truncate(prefix.len());
                let _ = write!(stem, "{}", number / 10);
            }
            names.text.push_str(&stem);
            names.text.push(char::from(b'0' + (number % 10) as u8));
            names.ends.push(names.text.len());
        }
        names
    }

    /// The names that end at these places in `bytes`. Both come back unless each name is UTF-8.
    pub(crate) fn from_parts(bytes: Vec<u8>, ends: Vec<usize>) -> Result<Self, (Vec<u8>, Vec<usize>)> {
        match String::from_utf8(bytes) {
            Ok(text) if ends.iter().all(|&end| text.is_char_boundary(end)) => Ok(Self { text, ends }),
            Ok(text) => Err((text.into_bytes(), ends)),
            Err(error) => Err((error.into_bytes(), ends)),
        }
    }

    /// Appends a name.
    pub fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no name.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The name at `index`, which must be below [`len`](Self::len).
    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[index]]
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
