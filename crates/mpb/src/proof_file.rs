//! The file that a proof is written to during a solve.

use mpb_io::AtomicFile;
use std::io::{self, Write};
use std::path::Path;

/// It holds back its first error, so that a full disk costs the proof and not the solution.
pub(crate) struct ProofFile(io::Result<AtomicFile>);

impl ProofFile {
    pub(crate) fn create(path: &Path) -> io::Result<Self> {
        let file = AtomicFile::create(path)?;
        Ok(Self(Ok(file)))
    }

    pub(crate) fn commit(self) -> io::Result<()> {
        self.0?.commit()
    }
}

impl Write for ProofFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Ok(file) = &mut self.0
            && let Err(error) = file.write_all(bytes)
        {
            // Dropping the file frees its space for the result.
            self.0 = Err(error);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
