//! Keeping a second process from writing the same study.
//!
//! The lock has a file of its own, since Windows cannot replace a file that is held open. The
//! system releases the lock when its process dies, so a file that is left behind blocks nothing.

use crate::BenchError;
use crate::manifest::Manifest;
use same_file::Handle;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

/// It is held until it is dropped.
pub(super) struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    /// Takes the lock of the study whose runs are at `runs`.
    pub(super) fn take(runs: &Path) -> Result<Self, BenchError> {
        let path = Manifest::path_beside(runs).with_extension("lock");
        let file = File::options().write(true).create(true).truncate(false).open(&path);
        let file = file.map_err(|error| BenchError::writing(runs, error))?;
        let is_taken = match file.try_lock() {
            // Its last holder may have removed the file just after it was opened here.
            Ok(()) => is_at(&file, &path).unwrap_or(false),
            Err(TryLockError::WouldBlock) => false,
            // Some cluster file systems have no locks, which is no reason to refuse the work.
            Err(TryLockError::Error(_)) => true,
        };
        if !is_taken {
            return Err(BenchError::in_file(runs, "another process is writing this study"));
        }
        Ok(Self { path, _file: file })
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
