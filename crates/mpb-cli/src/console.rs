//! Standard output and standard error, without the panic that `println!` has on a closed pipe.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub(crate) fn tell(line: impl Display) {
    let text = mpb::reword_options(&line.to_string(), as_flag);
    let lines: String = text.split('\n').map(|line| mpb::printable(line) + "\n").collect();
    io::stderr().write_all(lines.as_bytes()).ok();
}

/// An option as it is typed.
fn as_flag(name: &str, value: Option<&str>) -> String {
    let name = name.replace('_', "-");
    match value {
        None | Some("true") => format!("--{name}"),
        Some("false") => format!("--no-{name}"),
        Some(value) => format!("--{name} {value}"),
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

/// The same as [`tell`], for a note that holds for every network of a study.
pub(crate) fn tell_once(note: &str) {
    static TOLD: std::sync::Mutex<Vec<String>> = std::sync::Mutex::new(Vec::new());
    if let Ok(mut told) = TOLD.lock()
        && !told.iter().any(|earlier| earlier == note)
    {
        told.push(note.to_owned());
        tell(note);
    }
}
