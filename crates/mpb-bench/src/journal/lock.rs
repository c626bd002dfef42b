//! Keeping a second process from writing the same study, or claiming the same archive.
//!
//! The lock has a file of its own, since Windows cannot replace a file that is held open. The
//! system releases the lock when its process dies, so a file that is left behind blocks nothing.

use crate::BenchError;
use crate::manifest::Manifest;
use same_file::Handle;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

const POLL: Duration = Duration::from_millis(10);

/// It is held until it is dropped.
pub(crate) struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    /// Takes the lock of the study whose runs are at `runs`.
    pub(super) fn take(runs: &Path) -> Result<Self, BenchError> {
        let path = Manifest::path_beside(runs).with_extension("lock");
        let lock = Self::try_at(&path).map_err(|error| BenchError::writing(runs, error))?;
        lock.ok_or_else(|| BenchError::in_file(runs, "another process is writing this study"))
    }

    /// Waits for the lock of an archive's `folder`, which is only ever held for a moment.
    pub(crate) fn wait_for(folder: &Path) -> Result<Self, BenchError> {
        let path = folder.join(".lock");
        loop {
            match Self::try_at(&path).map_err(|error| BenchError::writing(folder, error))? {
                Some(lock) => return Ok(lock),
                None => std::thread::sleep(POLL),
            }
        }
    }

    fn try_at(path: &Path) -> io::Result<Option<Self>> {
        let file = File::options().write(true).create(true).truncate(false).open(path)?;
        let is_taken = match file.try_lock() {
            // Its last holder may have removed the file just after it was opened here.
            Ok(()) => is_at(&file, path).unwrap_or(false),
            Err(TryLockError::WouldBlock) => false,
            // Some cluster file systems have no locks, which is no reason to refuse the work.
            Err(TryLockError::Error(_)) => true,
        };
        Ok(is_taken.then(|| Self { path: path.to_owned(), _file: file }))
    }
}

fn is_at(file: &File, path: &Path) -> io::Result<bool> {
    Ok(Handle::from_file(file.try_clone()?)? == Handle::from_path(path)?)
}

impl Drop for Lock {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.path);
    }
}
