//! Making a row of the benchmark set again, on trust in nothing that it lists.

use crate::benchmark::Benchmark;
use crate::{Error, Instance, Settings, Solved, Solver};
use mpb_core::{Control, Node, OPTIMALITY_TOLERANCE, Options, Problem, Proposal, SolveError};
use mpb_io::{AtomicFile, write_positions};
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Seek};
use std::path::Path;

impl Benchmark {
    /// Its listed tree, which has passed the feasibility check and has the listed total.
    pub fn solution(&self) -> Result<Solved, Error> {
        let instance = Instance::new(Problem::new(self.network()?, &Options::default())?);
        let parents = self.parents.split(' ').map(|parent| parent.parse().ok().map(Node::new));
        let source_first = [None].into_iter().chain(parents).collect();
        let solved = Solved::from_proposal(instance, &Proposal::from_parents(source_first))?;
        let total = solved.outcome().total_cost();
        if (total - self.total_power).abs() > 1e-12 * total {
            return Err(self.contradiction(format!("its tree costs {total}")));
        }
        Ok(solved)
    }

    /// Runs `exact` from the listed tree, and returns the result with the bound that its proof
    /// shows in exact arithmetic. A result that contradicts the row is an error.
    ///
    /// The folder `keep` gets the network, the result and the proof, under the row's name.
    pub fn reprove(&self, control: &Control, keep: Option<&Path>) -> Result<Solved, Error> {
        let listed = self.solution()?;
        let settings = Settings::default().with_start(listed.outcome().solution().clone());
        let solver =
            Solver::new("exact".parse()?).with_settings(settings).with_control(control.clone());
        let mut proof = BufWriter::new(scratch_file(keep)?);
        let solved = solver.solve_with_proof(listed.instance(), &mut proof)?;
        let mut proof = proof.into_inner().map_err(io::IntoInnerError::into_error)?;
        proof.rewind()?;
        let solved = solved.with_proof(BufReader::new(&proof))?;
        if let Some(folder) = keep {
            self.keep(folder, &solved, proof)?;
        }
        let total = solved.outcome().total_cost();
        if total < self.lower_bound * (1.0 - OPTIMALITY_TOLERANCE) {
            return Err(self.contradiction(format!("a tree of {total} is below its bound")));
        }
        Ok(solved)
    }

    fn keep(&self, folder: &Path, solved: &Solved, mut proof: File) -> Result<(), Error> {
        let path = |ending| folder.join(self.name()).with_extension(ending);
        let mut network = AtomicFile::create(path("csv"))?;
        write_positions(&mut network, solved.problem().network())?;
        network.commit()?;
        let mut copy = AtomicFile::create(path("proof"))?;
        proof.rewind()?;
        io::copy(&mut proof, &mut copy)?;
        copy.commit()?;
        solved.write(path("json"))
    }

    fn contradiction(&self, cause: String) -> Error {
        SolveError::Failed(format!("the row {} is wrong: {cause}", self.name())).into()
    }
}

/// A file with no name, in `folder` if there is one.
fn scratch_file(folder: Option<&Path>) -> io::Result<File> {
    let Some(folder) = folder else { return tempfile::tempfile() };
    let named = |error: io::Error| {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", folder.display()))
    };
    std::fs::create_dir_all(folder).map_err(named)?;
    tempfile::tempfile_in(folder).map_err(named)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_with_a_false_total_or_a_false_optimum_is_caught() {
        let row = &Benchmark::all()[0];
        let understated = Benchmark { total_power: row.total_power * 0.999, ..row.clone() };
        assert!(understated.solution().unwrap_err().to_string().contains("its tree costs"));

        let greedy = mpb_heuristics::bip(row.solution().unwrap().problem());
        let parents = greedy.parents().iter().flatten().map(|node| node.index().to_string());
        let total = greedy.total_cost();
        let parents = parents.collect::<Vec<_>>().join(" ");
        let boastful = Benchmark { total_power: total, lower_bound: total, parents, ..row.clone() };
        let error = boastful.reprove(&Control::default(), None).unwrap_err();
        assert!(error.to_string().contains("below its bound"), "{error}");
    }
}
