//! Where a command's output goes, settled before the work starts.

use crate::{Failure, console, interrupt};
use mpb::{AtomicFile, ResultFormat, SolveError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) enum Output {
    Standard,
    File(AtomicFile),
}

impl Output {
    pub(crate) fn open(path: &Path) -> Result<Self, Failure> {
        if is_standard(path) {
            return Ok(Self::Standard);
        }
        AtomicFile::create(path).map(Self::File).map_err(Failure::bad_input)
    }

    pub(crate) fn write(
        self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        match self {
            Self::Standard => console::print(write),
            Self::File(mut file) => write(&mut file).and_then(|()| file.commit()),
        }
    }
}

/// Writes a command's only output. Ctrl-C abandons it and leaves no temporary file.
pub(crate) fn write_only(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let interrupt = if is_standard(path) { Arc::default() } else { interrupt::install() };
    let written = Output::open(path)?
        .write(|writer| write(&mut Interruptible { writer, interrupt: &interrupt }));
    written.map_err(|error| match error.downcast::<SolveError>() {
        _ if interrupt.load(Ordering::Relaxed) => {
            Failure::interrupted(format_args!("{} was not written", path.display()))
        }
        // A refusal keeps its own exit code.
        Ok(refusal) => refusal.into(),
        Err(error) => error.into(),
    })
}

struct Interruptible<'w> {
    writer: &'w mut dyn Write,
    interrupt: &'w AtomicBool,
}

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.interrupt.load(Ordering::Relaxed) {
            // `ErrorKind::Interrupted` would only make the caller try again.
            return Err(io::Error::other("interrupted"));
        }
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

pub(crate) fn is_standard(path: &Path) -> bool {
    ["-", "/dev/stdout", "/dev/fd/1"].iter().any(|name| path == Path::new(name))
}

/// The format that `path`, given to `flag`, asks for among the `extensions`. The first is for a
/// name that has none.
pub(crate) fn result_format(
    flag: &str,
    path: &Path,
    extensions: &[&str],
) -> Result<ResultFormat, Failure> {
    let of =
        |extension: &str| ResultFormat::from_path(&Path::new("result").with_extension(extension));
    let format =
        if path.extension().is_some() { ResultFormat::from_path(path) } else { of(extensions[0]) };
    let format = format
        .filter(|_| extensions.iter().any(|extension| of(extension) == format))
        .ok_or_else(|| {
            Failure::bad_input(format!(
                "{flag} {} must end in one of .{}",
                path.display(),
                extensions.join(", .")
            ))
        })?;
    format.ensure_available().map_err(Failure::bad_input)?;
    Ok(format)
}

/// Refuses outputs that would replace an input or one another, and two inputs on standard input.
pub(crate) fn keep_apart(inputs: &[&Path], outputs: &[Option<&Path>]) -> Result<(), Failure> {
    if inputs.iter().filter(|&&path| path == "-").count() > 1 {
        return Err(Failure::bad_input("only one file can come from standard input"));
    }
    if outputs.iter().flatten().filter(|path| is_standard(path)).count() > 1 {
        return Err(Failure::bad_input("only one output can go to standard output"));
    }
    let mut taken: Vec<_> =
        inputs.iter().filter_map(|path| Some((identity(path)?, "an input"))).collect();
    for path in outputs.iter().flatten().filter(|path| !is_standard(path)) {
        let Some(file) = identity(path) else { continue };
        if let Some((_, role)) = taken.iter().find(|(other, _)| *other == file) {
            return Err(Failure::bad_input(format!(
                "{} is also {role}; choose another name",
                path.display()
            )));
        }
        taken.push((file, "another output"));
    }
    Ok(())
}

/// The one name of the ordinary file that `path` is or will be.
fn identity(path: &Path) -> Option<PathBuf> {
    let path = if path == "-" { Path::new("/dev/stdin") } else { path };
    match path.canonicalize() {
        Ok(file) => file.is_file().then_some(file),
        Err(_) => Some(
            std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?.join(path.file_name()?),
        ),
    }
}

/// A file written during a solve. It holds back its first error, so that a full disk costs the
/// file and not the solution.
pub(crate) struct SideFile(io::Result<AtomicFile>);

impl SideFile {
    pub(crate) fn open(flag: &str, path: &Path) -> Result<Self, Failure> {
        match Output::open(path)? {
            Output::File(file) => Ok(Self(Ok(file))),
            Output::Standard => {
                Err(Failure::bad_input(format!("{flag} needs a file, not standard output")))
            }
        }
    }

    pub(crate) fn commit(self) -> io::Result<()> {
        self.0?.commit()
    }
}

impl Write for SideFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Ok(Err(error)) = self.0.as_mut().map(|file| file.write_all(bytes)) {
            // Dropping the file frees its space for the result.
            self.0 = Err(error);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
