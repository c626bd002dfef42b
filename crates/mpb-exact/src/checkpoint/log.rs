//! A checkpoint's file, which only grows.
//!
//! Its second line says how many of the bytes after it are saved, and gives their checksum. That
//! line is rewritten in place once they are on the disk, so a kill at any moment leaves the last
//! saved state, with a tail that the next run drops.

use super::Line;
use crc32fast::Hasher;
use mpb_core::SolveError;
use std::fmt::Display;
use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

const SIGNATURE: &str = "mpb-checkpoint ";
/// Format 2 holds steps with losses, and format 3 walls too. An earlier checkpoint has this one once
/// anything is added.
const FORMAT: u32 = 3;
/// The length of the first two lines.
const HEAD: u64 = 61;
const BUFFER: usize = 1 << 16;

/// Whether a run may have written beyond what is saved.
const RUNNING: &str = "running";
const STOPPED: &str = "stopped";

pub(crate) struct Log {
    path: PathBuf,
    file: File,
    format: u32,
    /// The length and checksum of all lines, those still in `buffer` too.
    length: u64,
    checksum: Hasher,
    buffer: Vec<u8>,
    /// The head may count this many bytes as saved, and no more.
    saved_length: u64,
    is_writing: bool,
}

impl Log {
    /// Takes the checkpoint at `path` for this process, and makes an empty one if it `may_create`.
    pub(crate) fn take(path: &Path, may_create: bool) -> Result<Self, SolveError> {
        let mut options = OpenOptions::new();
        let file = open(path, options.read(true).write(true).create(may_create))?;
        // Some cluster file systems have no locks, which is no reason to refuse the work.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            let cause = "another process is working on this checkpoint";
            return Err(SolveError::Locked(format!("{}: {cause}", path.display())));
        }
        Self::checked(path, file)
    }

    /// Opens the checkpoint at `path` only to read it.
    pub(super) fn peek(path: &Path) -> Result<Self, SolveError> {
        Self::checked(path, open(path, OpenOptions::new().read(true))?)
    }

    fn checked(path: &Path, file: File) -> Result<Self, SolveError> {
        let mut log = Self {
            path: path.to_owned(),
            file,
            format: FORMAT,
            length: 0,
            checksum: Hasher::new(),
            buffer: Vec::new(),
            saved_length: 0,
            is_writing: false,
        };
        log.check()?;
        log.saved_length = log.length;
        Ok(log)
    }

    /// Takes the format and the length from the head, and holds the file to them.
    fn check(&mut self) -> Result<(), SolveError> {
        let mut head = Vec::new();
        (&self.file).take(HEAD).read_to_end(&mut head).map_err(|error| self.refusal(error))?;
        if head.is_empty() {
            return Ok(());
        }
        let head = String::from_utf8_lossy(&head);
        let Some(rest) = head.strip_prefix(SIGNATURE) else {
            return Err(self.refusal("this is not a checkpoint"));
        };
        let words: Vec<&str> = rest.split_ascii_whitespace().collect();
        match words.first().map(|word| word.parse()) {
            Some(Ok(format @ 1..=FORMAT)) => self.format = format,
            Some(Ok(format @ 1..)) => {
                return Err(self.refusal(format!(
                    "the checkpoint has format {format}, and this version reads formats 1 to {FORMAT}"
                )));
            }
            _ => return Err(self.damage("its head gives no format")),
        }
        let [_, _, length, _, state] = words[..] else {
            return Err(self.damage("its head is cut short"));
        };
        self.length = length.parse().map_err(|_| self.damage("its head gives no length"))?;
        let is_running = state == RUNNING;
        let size = self.file.metadata().map_err(|error| self.refusal(error))?.len();
        let present = size.saturating_sub(HEAD);
        if present < self.length || (present > self.length && !is_running) {
            return Err(self.damage(format!("it should hold {} bytes, not {present}", self.length)));
        }
        self.checksum = self.saved_checksum().map_err(|error| self.refusal(error))?;
        if head != self.head(is_running) {
            return Err(self.damage("its checksum does not match"));
        }
        Ok(())
    }

    fn saved_checksum(&self) -> io::Result<Hasher> {
        let mut checksum = Hasher::new();
        let mut saved = self.reader_at(0, BUFFER)?;
        while let bytes @ [_, ..] = saved.fill_buf()? {
            checksum.update(bytes);
            let count = bytes.len();
            saved.consume(count);
        }
        Ok(checksum)
    }

    fn head(&self, is_running: bool) -> String {
        let state = if is_running { RUNNING } else { STOPPED };
        format!("{SIGNATURE}{}\nsaved {} {state}\n", self.format, self.identity())
    }

    /// The length and the checksum.
    pub(super) fn identity(&self) -> String {
        format!("{:020} {:08x}", self.length, self.checksum.clone().finalize())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// Whether these are its lines, to judge by their length and checksum.
    pub(super) fn holds_only(&self, lines: &[Line]) -> bool {
        let text: String = lines.iter().map(|line| format!("{line}\n")).collect();
        let checksum = self.checksum.clone().finalize();
        text.len() as u64 == self.length && crc32fast::hash(text.as_bytes()) == checksum
    }

    pub(super) fn refusal(&self, cause: impl Display) -> SolveError {
        refusal(&self.path, cause)
    }

    pub(super) fn damage(&self, how: impl Display) -> SolveError {
        SolveError::Damaged(format!("{}: the checkpoint is damaged: {how}", self.path.display()))
    }

    fn reader_at(&self, offset: u64, capacity: usize) -> io::Result<impl BufRead> {
        (&self.file).seek(SeekFrom::Start(HEAD + offset))?;
        Ok(BufReader::with_capacity(capacity, (&self.file).take(self.length - offset)))
    }

    /// Visits each saved line, with its offset and without its end.
    pub(super) fn for_each_line(
        &self,
        mut visit: impl FnMut(u64, &str) -> Result<(), SolveError>,
    ) -> Result<(), SolveError> {
        let mut reader = self.reader_at(0, BUFFER).map_err(|error| self.refusal(error))?;
        let mut line = String::new();
        let mut offset = 0;
        while reader.read_line(&mut line).map_err(|error| self.refusal(error))? > 0 {
            visit(offset, line.trim_end())?;
            offset += line.len() as u64;
            line.clear();
        }
        Ok(())
    }

    pub(super) fn line_at(&self, offset: u64) -> Result<String, SolveError> {
        let mut line = String::new();
        let read =
            self.reader_at(offset, BUFFER / 8).and_then(|mut reader| reader.read_line(&mut line));
        read.map(|_| line).map_err(|error| self.refusal(error))
    }

    /// Adds a line, which counts once it is saved.
    pub(crate) fn append(&mut self, line: &Line) -> io::Result<()> {
        if !self.is_writing {
            self.format = FORMAT;
            self.write_head(true)?;
            self.file.set_len(HEAD + self.length).map_err(|error| self.named(&error))?;
            self.is_writing = true;
        }
        let start = self.buffer.len();
        writeln!(self.buffer, "{line}")?;
        self.checksum.update(&self.buffer[start..]);
        self.length += (self.buffer.len() - start) as u64;
        if self.buffer.len() >= BUFFER { self.flush() } else { Ok(()) }
    }

    /// Makes every line so far count, even after a power cut.
    pub(crate) fn save(&mut self, is_running: bool) -> io::Result<()> {
        if self.is_writing {
            self.flush()?;
            self.file.sync_data().map_err(|error| self.named(&error))?;
            self.saved_length = self.length;
            self.write_head(is_running)?;
            self.is_writing = is_running;
        }
        Ok(())
    }

    /// After a failed write, gives back the space of the lines that were not saved. The next run
    /// would drop them anyway, so it does not matter if this fails too.
    pub(super) fn drop_unsaved(&mut self) {
        _ = self.file.set_len(HEAD + self.saved_length);
    }

    fn flush(&mut self) -> io::Result<()> {
        self.write_at(HEAD + self.length - self.buffer.len() as u64, &self.buffer)?;
        self.buffer.clear();
        Ok(())
    }

    fn write_head(&self, is_running: bool) -> io::Result<()> {
        self.write_at(0, self.head(is_running).as_bytes())?;
        self.file.sync_data().map_err(|error| self.named(&error))
    }

    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let mut file = &self.file;
        let written = file.seek(SeekFrom::Start(offset)).and_then(|_| file.write_all(bytes));
        written.map_err(|error| self.named(&error))
    }

    fn named(&self, error: &io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", self.path.display()))
    }
}

fn open(path: &Path, options: &OpenOptions) -> Result<File, SolveError> {
    // Opening a pipe would wait for ever.
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        return Err(refusal(path, "a checkpoint is an ordinary file"));
    }
    options.open(path).map_err(|error| refusal(path, error))
}

fn refusal(path: &Path, cause: impl Display) -> SolveError {
    SolveError::BadParameter(format!("{}: {cause}", path.display()).into())
}
