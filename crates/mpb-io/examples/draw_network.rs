//! Reads a network file, builds a tree with BIP and sweep, prints it and draws it.
//!
//! `cargo run -p mpb-io --example draw_network -- data/sample-25.csv tree.svg`

use mpb_core::{Options, Outcome, Problem, StopReason};
use mpb_io::{AtomicFile, ReadOptions, ResultFormat, Run, read_network, write_result};
use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let reading = match arguments.next() {
        Some(path) => read_network(path, &ReadOptions::default())?,
        None => mpb_io::parse_network("example", b"0 0\n1 0\n3 1\n", &ReadOptions::default())?,
    };
    eprintln!("{}", reading.summary);
    let problem = Problem::new(reading.network, &Options::default())?;
    let tree = mpb_heuristics::sweep(&problem, &mpb_heuristics::bip(&problem));
    let outcome = Outcome::new(&problem, tree, None, StopReason::Finished)?;

    let mut run = Run::default();
    run.method = "bip+sweep".to_owned();
    write_result(&mut std::io::stdout(), ResultFormat::Report, &problem, &outcome, &run)?;
    if let Some(path) = arguments.next() {
        let format = ResultFormat::from_path(Path::new(&path)).unwrap_or(ResultFormat::Svg);
        let mut file = AtomicFile::create(path)?;
        write_result(&mut file, format, &problem, &outcome, &run)?;
        file.commit()?;
    }
    Ok(())
}
