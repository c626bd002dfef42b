//! An outside program as a method of a study.

#[cfg(target_os = "linux")]
mod descendants;
mod figures;
mod group;
mod process;
mod trace_file;

use crate::BenchError;
use crate::heuristic::Figures;
use crate::manifest::{Fingerprint, PROGRAM_FILE};
use crate::stopwatch::Stopwatch;
use crate::study::fingerprint::hash_of;
use mpb_core::{Outcome, Problem, SolveError};
use mpb_io::{SolutionFile, write_links, write_positions};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::str::FromStr;

/// The most nodes with positions whose every link is written out.
const LINKS_MAX_NODES: usize = 5_000;
const PLACEHOLDERS: [&str; 9] = [
    "{network}",
    "{links}",
    "{destinations}",
    "{seed}",
    "{source}",
    "{sources}",
    "{kappa}",
    "{time_limit}",
    "{trace}",
];

/// A command that prints a [`SolutionFile`]. It is run directly, never through a shell, with these
/// replaced in its arguments:
///
/// | Placeholder | Becomes |
/// | --- | --- |
/// | `{network}` | A CSV file of `id` and coordinates, or the same as `{links}` if there are none |
/// | `{links}` | A CSV file of `from,to,cost` for every link that the problem allows |
/// | `{destinations}` | A file with the id of a destination on each line |
/// | `{seed}`, `{source}`, `{kappa}` | The run's seed, the source's id, and the exponent or `nan` |
/// | `{time_limit}` | The run's limit in seconds, or `inf` |
/// | `{sources}` | The ids of all the sources, with commas between them |
/// | `{trace}` | A file in which it may write lines of `seconds,total_cost` as it improves |
///
/// A command that names neither of the first two gets the network and the seed as last arguments.
/// Further numbers that it prints, as in `# iterations: 120` or as keys beside the `powers` of its
/// JSON, become columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    words: Vec<String>,
}

impl FromStr for Program {
    type Err = BenchError;

    /// Splits `command` at spaces outside quotes, as a shell would, but expands nothing. On Windows
    /// a backslash is part of a path, and escapes nothing.
    fn from_str(command: &str) -> Result<Self, BenchError> {
        let unclosed =
            || BenchError::bad(format!("a quote is not closed in the command {command}"));
        let words =
            if cfg!(windows) { split_keeping_backslashes(command) } else { shlex::split(command) };
        Self::new(words.ok_or_else(unclosed)?)
    }
}

fn split_keeping_backslashes(command: &str) -> Option<Vec<String>> {
    // No argument of a program can hold a NUL, so that stands in for them.
    let words = shlex::split(&command.replace('\\', "\0"))?;
    Some(words.iter().map(|word| word.replace('\0', "\\")).collect())
}

impl Program {
    /// The program and then its arguments.
    pub fn new(words: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, BenchError> {
        let mut program = Self { words: words.into_iter().map(Into::into).collect() };
        if program.words.is_empty() {
            return Err(BenchError::bad("a command needs a program"));
        }
        if !program.mentions("{network}") && !program.mentions("{links}") {
            let seed = (!program.mentions("{seed}")).then_some("{seed}");
            program.words.extend(["{network}"].into_iter().chain(seed).map(String::from));
        }
        Ok(program)
    }

    /// A label for it: the name of its script, or else of the program.
    pub fn label(&self) -> String {
        let is_script = |word: &&String| {
            !word.starts_with('-') && !word.contains('{') && Path::new(word).extension().is_some()
        };
        let word = self.words.get(1).filter(is_script).unwrap_or(&self.words[0]);
        Path::new(word).file_stem().unwrap_or(word.as_ref()).to_string_lossy().into_owned()
    }

    pub(crate) fn words(&self) -> &[String] {
        &self.words
    }

    /// Of the program's file, and of the first file among its arguments, which is often its script.
    pub(crate) fn fingerprint(&self) -> Fingerprint {
        let program = which::which(&self.words[0]).ok();
        let script = self.words[1..].iter().map(PathBuf::from).find(|path| path.is_file());
        let hashed = |(part, path): (&str, Option<PathBuf>)| {
            let bytes = std::fs::read(path?).ok()?;
            Some((part.to_owned(), format!("{:016x}", hash_of(&bytes))))
        };
        [(PROGRAM_FILE, program), ("script", script)].into_iter().filter_map(hashed).collect()
    }

    fn mentions(&self, placeholder: &str) -> bool {
        self.words[1..].iter().any(|word| word.contains(placeholder))
    }

    /// A mistyped name would otherwise fill the study with failed rows.
    pub(crate) fn validate(&self) -> Result<(), BenchError> {
        let name = &self.words[0];
        which::which(name).map(drop).map_err(|_| {
            BenchError::bad(format!(
                "cannot run {name}: it is no executable file, nor on the PATH; a script in this \
                 folder is ./NAME after chmod +x, or follows its interpreter, and a variable is \
                 set by LABEL=env NAME=VALUE COMMAND"
            ))
        })
    }

    pub(crate) fn solve(
        &self,
        problem: &Problem,
        seed: u64,
        stopwatch: &mut Stopwatch,
    ) -> Result<(Outcome, Figures), SolveError> {
        let folder = tempfile::Builder::new().prefix("mpb-").tempdir()?;
        let trace = folder.path().join("trace.csv");
        let limit = stopwatch.limit().map_or(f64::INFINITY, |limit| limit.as_secs_f64());
        let mut values = Vec::new();
        for name in PLACEHOLDERS.into_iter().filter(|name| self.mentions(name)) {
            let value = match name {
                "{seed}" => seed.to_string().into(),
                "{source}" => problem.network().id(problem.source()).into(),
                "{sources}" => {
                    let ids = problem.sources().iter().map(|&node| problem.network().id(node));
                    ids.collect::<Vec<_>>().join(",").into()
                }
                "{trace}" => trace.clone().into(),
                "{kappa}" => {
                    problem.options().kappa.map_or("nan".to_owned(), |it| it.to_string()).into()
                }
                "{time_limit}" => limit.to_string().into(),
                _ => write_input(name, problem, folder.path())?,
            };
            values.push((name, value));
        }
        let arguments: Vec<_> = self.words[1..].iter().map(|word| filled(word, &values)).collect();
        let (output, reason) =
            process::run(&self.words[0], &arguments, problem.node_count(), stopwatch)?;
        let checked = SolutionFile::parse("its output", &output)
            .map_err(|error| error.to_string())
            .and_then(|file| file.verify(problem).map_err(|error| error.to_string()));
        match checked {
            // Any bound that it claims is unchecked.
            Ok(verified) => {
                if let Some(tracer) = stopwatch.tracer() {
                    trace_file::read(&trace, reason, tracer)?;
                }
                let solution = verified.outcome.solution().clone();
                Ok((Outcome::new(problem, solution, None, reason)?, figures::printed_in(&output)))
            }
            Err(cause) if reason == mpb_core::StopReason::Finished => {
                Err(SolveError::Failed(cause))
            }
            Err(cause) => Err(SolveError::Failed(format!(
                "stopped at the time limit with no solution; {cause}"
            ))),
        }
    }
}

/// Writes the file that `placeholder` stands for, and gives its path.
fn write_input(
    placeholder: &str,
    problem: &Problem,
    folder: &Path,
) -> Result<OsString, SolveError> {
    let network = problem.network();
    let is_list = placeholder == "{destinations}";
    let path = folder.join(placeholder.trim_matches(['{', '}'])).with_extension(if is_list {
        "txt"
    } else {
        "csv"
    });
    let mut file = BufWriter::new(File::create(&path)?);
    match (placeholder, network.costs_follow_distance()) {
        _ if is_list => {
            problem.destinations().try_for_each(|node| writeln!(file, "{}", network.id(node)))?
        }
        ("{network}", true) => write_positions(&mut file, network)?,
        (_, true) if problem.node_count() > LINKS_MAX_NODES => {
            return Err(SolveError::TooLarge(format!(
                "{{links}} takes at most {LINKS_MAX_NODES} nodes with positions"
            )));
        }
        _ => write_links(&mut file, problem)?,
    }
    file.into_inner().map_err(io::IntoInnerError::into_error)?;
    Ok(path.into())
}

/// `word` with its placeholders replaced. What is put in is not looked at again.
fn filled(mut word: &str, values: &[(&str, OsString)]) -> OsString {
    let mut filled = OsString::new();
    while let Some((at, name, value)) =
        values.iter().filter_map(|(name, value)| Some((word.find(name)?, name, value))).min()
    {
        filled.push(&word[..at]);
        filled.push(value);
        word = &word[at + name.len()..];
    }
    filled.push(word);
    filled
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_command_keeps_its_paths() {
        let command = r#""C:\Program Files\Python\python.exe" \\host\mine.py "out\" {network}"#;
        let words =
            [r"C:\Program Files\Python\python.exe", r"\\host\mine.py", r"out\", "{network}"];
        assert_eq!(split_keeping_backslashes(command).unwrap(), words);
    }
}
