//! Keeping an output from replacing an input, or another output.

use std::io;
use std::path::{Path, PathBuf};

/// The files that some work reads and writes. Each is known by the one name that it has after any
/// symbolic links, so it stays known when the working folder changes.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct FilesInUse {
    pub(crate) inputs: Vec<PathBuf>,
    outputs: Vec<PathBuf>,
}

impl FilesInUse {
    /// Notes that `path` is read. Nothing is noted unless it is an ordinary file.
    pub fn add_input(&mut self, path: impl AsRef<Path>) {
        let path = path.as_ref();
        let path = if path == "-" { Path::new("/dev/stdin") } else { path };
        if path.is_file() {
            self.inputs.extend(identity(path));
        }
    }

    /// Notes that `path` is written, unless it is in use already.
    pub fn add_output(&mut self, path: impl AsRef<Path>) -> io::Result<()> {
        self.ensure_free(&path)?;
        self.outputs.extend(identity(path.as_ref()));
        Ok(())
    }

    /// Refuses a `path` that is in use.
    pub fn ensure_free(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let path = path.as_ref();
        let role = match identity(path) {
            Some(file) if self.inputs.contains(&file) => "an input",
            Some(file) if self.outputs.contains(&file) => "another output",
            _ => return Ok(()),
        };
        let cause = format!("{} is also {role}; choose another name", path.display());
        Err(io::Error::new(io::ErrorKind::InvalidInput, cause))
    }
}

/// The one name of the ordinary file that `path` is or will be.
fn identity(path: &Path) -> Option<PathBuf> {
    if let Ok(file) = path.canonicalize() {
        return file.is_file().then_some(file);
    }
    let folder = std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?;
    Some(folder.join(path.file_name()?))
}
