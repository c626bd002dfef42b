//! The r-shrink post-optimiser, a reconstruction of the method of Das and others.

use mpb_core::{Control, Node, Outcome, Problem, Solution, SolveError, StopReason, check};

/// The most nodes that [`shrink`] takes: each pass looks at every link.
pub const SHRINK_MAX_NODES: usize = 10_000;
/// A move must save this share of the sender's power, so that rounding cannot make moves cycle.
const LEAST_SAVING: f64 = 1e-12;

/// Lowers a node past its farthest children, up to `steps` distinct link costs at once, and hands
/// each child to the node outside its branch that reaches it for the least extra power. A move is
/// kept if it saves power, and passes over the nodes repeat until none does.
pub fn shrink(
    problem: &Problem,
    solution: &Solution,
    steps: usize,
    control: &Control,
) -> Result<Outcome, SolveError> {
    if steps == 0 {
        return Err(SolveError::BadParameter("r-shrink needs an r of at least 1".into()));
    }
    SolveError::unless_plain_within(problem, &format!("{steps}-shrink"), SHRINK_MAX_NODES)?;
    check(problem, solution)?;
    let mut best = Solution::from_parents(problem, solution.parents());
    loop {
        control.report(best.total_cost(), None);
        let mut tree =
            Tree { problem, powers: best.costs().to_vec(), parents: best.parents().to_vec() };
        let mut improved = false;
        for node in problem.nodes() {
            while tree.shrink(node, steps, control) {
                improved = true;
            }
        }
        best = Solution::from_parents(problem, &tree.parents);
        if let Some(reason) = control.stop_reason().or((!improved).then_some(StopReason::Finished))
        {
            return Ok(Outcome::new(problem, best, None, reason)?);
        }
    }
}

struct Tree<'p> {
    problem: &'p Problem,
    powers: Vec<f64>,
    parents: Vec<Option<Node>>,
}

impl Tree<'_> {
    /// Makes the shortest move of at most `steps` steps that saves power at `node`, if any does.
    fn shrink(&mut self, node: Node, steps: usize, control: &Control) -> bool {
        let power = self.powers[node];
        if power == 0.0 || control.stop_reason().is_some() {
            return false;
        }
        let children = self.problem.nodes().filter(|child| self.parents[*child] == Some(node));
        let mut children: Vec<_> =
            children.map(|child| (self.problem.cost(node, child), child)).collect();
        children.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut spent = 0.0;
        let mut steps_left = steps;
        let mut undo = Vec::new();
        while steps_left > 0
            && spent < power
            && control.stop_reason().is_none()
            && let Some((cost, child)) = children.pop()
            && let Some((foster, increase)) = self.foster_parent(child, node)
        {
            let foster_power = &mut self.powers[foster];
            undo.push((child, foster, *foster_power));
            *foster_power = foster_power.max(self.problem.cost(foster, child));
            self.parents[child] = Some(foster);
            spent += increase;
            let lowered = children.last().map_or(0.0, |&(cost, _)| cost);
            if power - lowered - spent > LEAST_SAVING * power {
                self.powers[node] = lowered;
                return true;
            }
            steps_left -= usize::from(lowered < cost);
        }
        for (child, foster, foster_power) in undo.into_iter().rev() {
            self.parents[child] = Some(node);
            self.powers[foster] = foster_power;
        }
        false
    }

    /// Who, other than `parent`, could adopt `child` for the least extra power, and that power.
    fn foster_parent(&self, child: Node, parent: Node) -> Option<(Node, f64)> {
        let mut best = None;
        let mut least = f64::INFINITY;
        for node in self.problem.nodes() {
            let increase = (self.problem.cost(node, child) - self.powers[node]).max(0.0);
            if increase < least && node != parent && self.joins_source_avoiding(node, child) {
                best = Some(node);
                least = increase;
            }
        }
        best.map(|node| (node, least))
    }

    fn joins_source_avoiding(&self, node: Node, avoided: Node) -> bool {
        std::iter::successors(Some(node), |node| self.parents[*node])
            .take_while(|&node| node != avoided)
            .any(|node| node == self.problem.source())
    }
}
