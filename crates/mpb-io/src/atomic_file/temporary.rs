//! The hidden file that an output is written to, and clearing those of processes that were killed.
//!
//! A writer holds a lock on its file, which the system releases when the process dies. On some
//! shared file systems a lock is not seen from other machines, so the name has the machine's tag.

use std::fs::{self, File, TryLockError};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};
use tempfile::TempPath;

const PREFIX: &str = ".mpb-";
const SUFFIX: &str = ".tmp";
/// A file from another machine, or from a release that took no lock, is left for this long.
const STALE_AFTER: Duration = Duration::from_secs(7 * 24 * 3600);
/// A folder is not looked through again for this many times as long as that took. So writing many
/// files into a large folder stays quick.
const REST_PER_LOOK: u32 = 100;

/// The folder that was looked through last, and when it may be again.
static RESTING: Mutex<Option<(PathBuf, Instant)>> = Mutex::new(None);

/// Makes a hidden file in `folder`, which is locked for as long as it is open.
pub(super) fn create_in(folder: &Path) -> io::Result<(File, TempPath)> {
    let own_prefix = own_prefix();
    clear_if_due(folder, &own_prefix);
    let mut builder = tempfile::Builder::new();
    // Opened here because the crate's own files are private to their owner.
    let file = builder.prefix(&own_prefix).suffix(SUFFIX).make_in(folder, create_locked)?;
    Ok(file.into_parts())
}

fn own_prefix() -> String {
    let mut hasher = DefaultHasher::new();
    gethostname::gethostname().hash(&mut hasher);
    format!("{PREFIX}{:08x}-", hasher.finish() as u32)
}

fn create_locked(path: &Path) -> io::Result<File> {
    let file = File::create_new(path)?;
    // Another process may have taken the new file for a stale one. Then another name is tried.
    if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) || !path.exists() {
        return Err(ErrorKind::AlreadyExists.into());
    }
    Ok(file)
}

fn clear_if_due(folder: &Path, own_prefix: &str) {
    let mut resting = RESTING.lock().unwrap_or_else(PoisonError::into_inner);
    let started = Instant::now();
    if resting.as_ref().is_some_and(|(last, until)| last == folder && started < *until) {
        return;
    }
    clear(folder, own_prefix);
    *resting = Some((folder.to_owned(), started + REST_PER_LOOK * started.elapsed()));
}

/// Removes the hidden files that nobody is writing. What cannot be removed is no reason to fail.
fn clear(folder: &Path, own_prefix: &str) {
    let Ok(entries) = fs::read_dir(folder) else { return };
    for entry in entries.flatten() {
        let name = entry.file_name();
        let name = name.to_string_lossy();
        if !name.starts_with(PREFIX) || !name.ends_with(SUFFIX) {
            continue;
        }
        let Ok(metadata) = entry.metadata() else { continue };
        let age = metadata.modified().ok().and_then(|modified| modified.elapsed().ok());
        let is_old = age.is_some_and(|age| age > STALE_AFTER);
        if metadata.is_file() && (name.starts_with(own_prefix) || is_old) {
            _ = remove_unless_locked(&entry.path());
        }
    }
}

fn remove_unless_locked(path: &Path) -> io::Result<()> {
    let file = File::options().write(true).open(path)?;
    file.try_lock()?;
    fs::remove_file(path)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::SystemTime;

    #[test]
    fn only_the_files_that_nobody_can_be_writing_are_cleared() {
        let folder = tempfile::tempdir().unwrap();
        let (_writer, in_use) = create_in(folder.path()).unwrap();
        let killed = format!("{}killed.tmp", own_prefix());
        let long_ago = SystemTime::now() - 2 * STALE_AFTER;
        let files = [
            (killed.as_str(), SystemTime::now(), false),
            (".mpb-elsewhere.tmp", SystemTime::now(), true),
            (".mpb-forgotten.tmp", long_ago, false),
            ("notes.tmp", long_ago, true),
        ];
        for (name, modified, _) in files {
            File::create(folder.path().join(name)).unwrap().set_modified(modified).unwrap();
        }
        clear(folder.path(), &own_prefix());
        for (name, _, is_kept) in files {
            assert_eq!(folder.path().join(name).exists(), is_kept, "{name}");
        }
        assert!(in_use.exists());
    }
}
