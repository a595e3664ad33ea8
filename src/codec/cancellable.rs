//! Making the decoders of other crates stoppable.

use std::io::{self, BufRead, Read, Seek, SeekFrom};

use crate::task;

/// A reader that passes a cancel point whenever bytes are taken from it. A decoder that is given
/// one can be stopped for as long as it goes on reading.
pub(super) struct CancellableReader<R> {
    inner: R,
}

impl<R> CancellableReader<R> {
    pub fn new(inner: R) -> Self {
        Self { inner }
    }
}

impl<R: Read> Read for CancellableReader<R> {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        task::cancel_point(buffer.len());
        self.inner.read(buffer)
    }
}

impl<R: BufRead> BufRead for CancellableReader<R> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.inner.fill_buf()
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        task::cancel_point(amount);
        self.inner.consume(amount);
    }
}

impl<R: Seek> Seek for CancellableReader<R> {
    #[inline]
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.inner.seek(position)
    }
}
