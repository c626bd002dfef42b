//! Where a command's output goes, settled before the work starts.

use crate::{Failure, console, interrupt};
use mpb::{AtomicFile, FilesInUse, Instance, ResultFormat, SolveError};
use std::io::{self, Write};
use std::path::Path;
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
            Failure::interrupted(format!("{} was not written", path.display()))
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
    let mut files = FilesInUse::default();
    for path in inputs {
        files.add_input(path);
    }
    for path in outputs.iter().flatten().filter(|path| !is_standard(path)) {
        files.add_output(path).map_err(Failure::bad_input)?;
    }
    Ok(())
}

/// Refuses outputs that would replace a file that `instance` turned out to be read from.
pub(crate) fn keep_apart_from(
    instance: &Instance,
    outputs: &[Option<&Path>],
) -> Result<(), Failure> {
    for path in outputs.iter().flatten().filter(|path| !is_standard(path)) {
        instance.ensure_free(path).map_err(Failure::bad_input)?;
    }
    Ok(())
}
