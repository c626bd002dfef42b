//! Output that appears whole or not at all.

use atomic_write_file::AtomicWriteFile;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;
const BUFFER_BYTES: usize = 1 << 16;

/// A buffered file that takes its name only on [`commit`](Self::commit). Dropping it leaves what
/// was there before.
///
/// Create it before long work, so that an unwritable path is found first. A symbolic link is
/// written through, a replaced file keeps its permissions, and a device or pipe is written
/// directly. Every error names the path.
#[derive(Debug)]
pub struct AtomicFile {
    path: PathBuf,
    writer: BufWriter<File>,
    /// The file that will replace the old one, unless the output is a device or pipe.
    replacement: Option<AtomicWriteFile>,
}

impl AtomicFile {
    /// Starts a file that will become `path`.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let (file, replacement) = open(path).map_err(|error| name(path, &error))?;
        let writer = BufWriter::with_capacity(BUFFER_BYTES, file);
        Ok(Self { path: path.to_owned(), writer, replacement })
    }

    /// Puts everything written on the disk, under the file's name.
    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        let Some(replacement) = self.replacement else { return Ok(()) };
        replacement.commit().map_err(|error| name(&self.path, &error))
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| name(&self.path, &error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| name(&self.path, &error))
    }
}

fn name(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
}

fn open(path: &Path) -> io::Result<(File, Option<AtomicWriteFile>)> {
    let existing = match fs::metadata(path) {
        Ok(metadata) => Some(metadata),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let append = || OpenOptions::new().append(true).open(path);
    let is_special = existing.as_ref().is_some_and(|metadata| !metadata.is_file());
    let Some(target) = follow_links(path)?.filter(|_| !is_special) else {
        return Ok((append()?, None));
    };
    if existing.is_some() {
        // A rename would replace even a file that the user may not write.
        append()?;
    }
    let replacement = AtomicWriteFile::open(target)?;
    Ok((replacement.as_file().try_clone()?, Some(replacement)))
}

/// The name at the end of any symbolic links, or none if they lead to an open descriptor, as
/// `/dev/stdout` does: renaming over the file behind it would cut off whoever holds it open.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        let name = path.file_name().filter(|_| !names_folder);
        let (Some(folder), Some(name)) = (path.parent(), name) else {
            return Err(ErrorKind::IsADirectory.into());
        };
        let folder = folder.canonicalize()?;
        if folder.starts_with("/proc") || folder.starts_with("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(folder.join(name))),
        }
    }
    Err(io::Error::other("too many symbolic links"))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use std::os::unix::fs::{PermissionsExt, symlink};

    fn write(path: &Path, text: &str) -> io::Result<()> {
        let mut file = AtomicFile::create(path)?;
        file.write_all(text.as_bytes())?;
        file.commit()
    }

    #[test]
    fn an_abandoned_file_leaves_the_old_one_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        write(&path, "old").unwrap();
        AtomicFile::create(&path).unwrap().write_all(b"new").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    fn permissions_are_ordinary_for_a_new_file_and_kept_for_an_old_one() {
        let folder = tempfile::tempdir().unwrap();
        let [ours, plain] = ["ours", "plain"].map(|name| folder.path().join(name));
        let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        write(&ours, "").unwrap();
        fs::write(&plain, "").unwrap();
        assert_eq!(mode(&ours), mode(&plain));
        fs::set_permissions(&ours, fs::Permissions::from_mode(0o640)).unwrap();
        write(&ours, "").unwrap();
        assert_eq!(mode(&ours), 0o640);
    }

    #[test]
    fn a_symbolic_link_is_written_through() {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("link");
        symlink("target", &link).unwrap();
        write(&link, "text").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(folder.path().join("target")).unwrap(), "text");
    }

    #[test]
    fn a_bad_path_is_named_at_creation() {
        let folder = tempfile::tempdir().unwrap();
        for name in ["", "missing/a", "missing/"] {
            let path = folder.path().join(name);
            let error = AtomicFile::create(&path).unwrap_err().to_string();
            assert!(error.contains(path.to_str().unwrap()), "{error}");
        }
    }
}
