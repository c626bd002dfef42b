//! An earlier plan to start from.

use crate::error::Error;
use mpb_core::{Control, Plan, Problem, Solution, SolveError};
use mpb_io::{Change, EarlierPlan, SolutionFile};

/// An earlier plan for a [`Solver`](crate::Solver) to start from. The network may have gained or
/// lost nodes since, and the plan is then repaired. The result's [`Run`](mpb_io::Run) lists the
/// powers that have changed.
#[derive(Clone, Debug)]
pub struct Start {
    earlier: EarlierPlan,
    /// None if it needs repair.
    solution: Option<Solution>,
    notes: Vec<String>,
}

impl Start {
    /// Takes the plan in `file`, whose nodes are matched to those of `problem` by id. A plan of the
    /// very same nodes must solve the problem as it stands.
    pub fn from_file(file: &SolutionFile, problem: &Problem) -> Result<Self, Error> {
        let rejection = match file.solution(problem) {
            Ok(solution) => return Ok(Self::from_solution(solution, problem)),
            Err(rejection) => rejection,
        };
        let earlier = file.of_other_nodes(problem)?.ok_or(rejection)?;
        let accepted = earlier.proposal().check(problem);
        let solution = accepted.ok().map(|accepted| accepted.solution);
        let mut notes = earlier.notes(problem);
        if solution.is_none() {
            notes.push("the start no longer works, and is repaired first".to_owned());
        }
        Ok(Self { earlier, solution, notes })
    }

    /// Takes a `solution` of `problem` that has passed the check.
    #[doc(hidden)]
    pub fn from_solution(solution: Solution, problem: &Problem) -> Self {
        let earlier = EarlierPlan::of(&Plan::new(problem, &solution));
        Self { earlier, solution: Some(solution), notes: Vec::new() }
    }

    /// Which nodes are new or gone, and whether the plan needs repair.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The plan as a solution of `problem`.
    pub(crate) fn solution(
        &self,
        problem: &Problem,
        control: &Control,
    ) -> Result<Solution, SolveError> {
        let powers = self.earlier.powers();
        if powers.len() != problem.node_count() {
            return Err(mpb_core::Violation::WrongSize(powers.len(), problem.node_count()).into());
        }
        if let Some(solution) = &self.solution {
            return Ok(solution.clone());
        }
        let draft: Vec<f64> =
            problem.nodes().map(|node| problem.cost_of_power(node, powers[node])).collect();
        Ok(mpb_heuristics::repair(problem, &draft, control)?)
    }

    pub(crate) fn changes(&self, plan: &Plan) -> Vec<Change> {
        self.earlier.changes(plan)
    }
}
