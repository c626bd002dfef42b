//! The first four lines of a proof.

use crate::error::Failure;
use crate::lines::Lines;
use crate::syntax;
use mpb_core::Problem;
use std::io::BufRead;

/// The newest format. Format 2 added the step `drop`, and format 3 the losses. Format 4 has
/// neither, and has routes in place of sets. Format 5 is format 3 with walls, and under a hop
/// limit with routes in place of `drop`.
const FORMAT: u64 = 5;
const GREATEST_DENOMINATOR: u64 = 1 << 48;

#[derive(Clone, Copy)]
pub(crate) struct Header {
    pub(crate) format: u64,
    /// The cost of a weight of 1.
    pub(crate) unit: f64,
    /// A multiplier is a weight times this. The file calls it `parts`.
    pub(crate) denominator: u64,
}

impl Header {
    /// Reads the header of a proof for a network of `nodes` nodes.
    pub(crate) fn read(lines: &mut Lines<impl BufRead>, nodes: usize) -> Result<Self, Failure> {
        let format: u64 = syntax::header(lines.next()?, "mpb-proof")?;
        if format == 0 {
            return Err(Failure::damaged("there is no format 0"));
        }
        if format > FORMAT {
            return Err(Failure::unchecked(format!(
                "the proof has format {format}, and this version reads formats 1 to {FORMAT}"
            )));
        }
        let stated: usize = syntax::header(lines.next()?, "nodes")?;
        if stated != nodes {
            return Err(
                format!("the proof is for {stated} nodes, but the network has {nodes}").into()
            );
        }
        let unit: f64 = syntax::header(lines.next()?, "unit")?;
        if !(1e-280..=f64::MAX).contains(&unit) {
            return Err(Failure::damaged("the unit must be finite and at least 1e-280"));
        }
        let denominator: u64 = syntax::header(lines.next()?, "parts")?;
        if !(1..=GREATEST_DENOMINATOR).contains(&denominator) {
            return Err(Failure::damaged("parts must be from 1 to 2^48"));
        }
        Ok(Self { format, unit, denominator })
    }

    pub(crate) fn has_losses(self) -> bool {
        matches!(self.format, 3 | 5)
    }

    /// A substitute may take more hops than what it stands in for.
    pub(crate) fn has_drops(self, problem: &Problem) -> bool {
        matches!(self.format, 2 | 3) || self.format == 5 && !problem.has_requirement()
    }

    pub(crate) fn has_walls(self) -> bool {
        self.format == 5
    }

    /// Whether it is about `problem` with its requirement, and not about the relaxed one. Feeders
    /// start from one source, and any node may be one of their hops.
    pub(crate) fn keeps_requirement(self, problem: &Problem) -> bool {
        self.format == 4 || self.format == 5 && problem.has_at_most_a_hop_limit()
    }

    pub(crate) fn has_routes(self) -> bool {
        self.format >= 4
    }

    pub(crate) fn has_sets(self) -> bool {
        self.format != 4
    }
}
