//! The `mpb` command, run as a user would run it.

#[cfg(unix)]
mod archive;
#[cfg(unix)]
mod bench;
#[cfg(unix)]
mod checkpoint;
#[cfg(unix)]
mod experiments;
mod features;
#[cfg(unix)]
mod growth;
mod manual;
#[cfg(target_os = "linux")]
mod mishaps;
#[cfg(unix)]
mod programs;
mod radios;
mod requirements;
#[cfg(unix)]
mod rerun;
mod sites;
#[cfg(target_os = "linux")]
mod slurm;
mod solve;
#[cfg(unix)]
mod summary;
mod verify;

use serde_json::Value;
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// Three nodes on a line. Relaying costs 1 + 4, which beats one transmission of 9.
const LINE: &str = "id,x,y\na,0,0\nb,1,0\nc,3,0\n";

/// A folder to work in, holding `line.csv`.
struct Scratch(tempfile::TempDir);

/// The cells of a CSV file's row, by their headings.
type Row = HashMap<String, String>;

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

struct Ending {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Scratch {
    fn new() -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        scratch.write("line.csv", LINE);
        scratch
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn rows(&self, name: &str) -> Vec<Row> {
        csv::Reader::from_path(self.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    /// A shell that runs `script` here, with the `mpb` under test first on its path.
    fn command(&self, script: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_mpb")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("bash");
        command.args(["-e", "-o", "pipefail", "-c", script]).current_dir(&self.0).env("PATH", path);
        command
    }

    fn run(&self, script: &str) -> Ending {
        self.command(script).output().unwrap().into()
    }

    /// Runs `script`, which must succeed.
    #[track_caller]
    fn succeed(&self, script: &str) -> Ending {
        self.expect(script, 0, "")
    }

    /// Runs `script`, which must end with `code` and say `message` on standard error.
    #[track_caller]
    fn expect(&self, script: &str, code: i32, message: &str) -> Ending {
        let ending = self.run(script);
        assert!(
            ending.code == Some(code) && ending.err.contains(message),
            "`{script}` ended with {:?}: {}",
            ending.code,
            ending.err
        );
        ending
    }
}

impl From<Output> for Ending {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self { code: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }
}

impl Ending {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}
