//! Standard output and standard error, without the panic that `println!` has on a closed pipe.

use mpb::{Mention, Message, message};
use std::io::{self, BufWriter, ErrorKind, Write};

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub(crate) fn tell(line: impl Into<Message>) {
    let text = line.into().worded(Mention::as_flag);
    let lines: String = text.split('\n').map(|line| mpb::printable(line) + "\n").collect();
    io::stderr().write_all(lines.as_bytes()).ok();
}

pub(crate) fn tell_notes(notes: &[impl Clone + Into<Message>]) {
    for note in notes {
        tell(message!("note: {}", note.clone()));
    }
}

/// Writes to standard output. A reader that has left, as `head` does, is no failure.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(io::Error::new(error.kind(), format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}
