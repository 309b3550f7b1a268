//! Reading from Python's file objects.

use std::io::{self, Read};

use etalu::io::ReadError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::value_error;

/// Each chunk takes the GIL once.
const CHUNK_BYTES: usize = 1 << 20;

/// A binary file object. Between its chunks, signals are heard.
pub struct Source {
    file: Py<PyAny>,
    chunk: io::Cursor<Vec<u8>>,
    error: Option<PyErr>,
}

impl Source {
    /// Runs `read` on `file` without the GIL. An exception of the file's own comes through unchanged.
    pub fn read_with<T: Send>(
        file: Bound<'_, PyAny>,
        read: impl FnOnce(&mut Self) -> Result<T, ReadError> + Send,
    ) -> PyResult<T> {
        let py = file.py();
        let mut source = Self { file: file.unbind(), chunk: io::Cursor::default(), error: None };
        let outcome = py.detach(|| read(&mut source));
        source.error.map_or_else(|| outcome.map_err(value_error), Err)
    }

    fn next_chunk(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        py.check_signals()?;
        Ok(self.file.call_method1(py, "read", (CHUNK_BYTES,))?.extract::<PyBackedBytes>(py)?.to_vec())
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.error.is_none() && self.chunk.position() == self.chunk.get_ref().len() as u64 {
            match Python::attach(|py| self.next_chunk(py)) {
                Ok(chunk) => self.chunk = io::Cursor::new(chunk),
                Err(error) => self.error = Some(error),
            }
        }
        if self.error.is_some() { Err(io::ErrorKind::Other.into()) } else { self.chunk.read(buffer) }
    }
}
