//! Networks of real radios, of the kinds that planners bring.

use mpb::{Network, Node, Options, Positions, PowerUnit, Problem, Radio, ReadOptions, milliwatts};
use mpb_core::Random;
use mpb_testkit::with_cost_factors;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Deployment {
    /// SX1276 radios outdoors, twenty to the square kilometre.
    Lora,
    /// CC2420 radios, one to 300 square metres. The rest have this radio too.
    Indoor,
    /// The same, 60 m wide.
    Corridor,
    /// On a square grid of 19 m.
    Lattice,
    /// Indoors, where one node in twenty costs nothing and a third cost three times as much.
    Mains,
    /// Indoors, as a list of links whose losses scatter by some 6 dB.
    Measured,
}

impl Deployment {
    pub(crate) const ALL: [Self; 6] =
        [Self::Lora, Self::Indoor, Self::Corridor, Self::Lattice, Self::Mains, Self::Measured];

    /// The first network from `seed` in which every node can be reached.
    pub(crate) fn problem(self, nodes: usize, seed: u64) -> Problem {
        let radio = Radio::find(if self == Self::Lora { "sx1276" } else { "cc2420" })
            .expect("it is built in");
        let mut input = ReadOptions::default();
        radio.complete_input(&mut input);
        let sensitivity = input.sensitivity.expect("a built-in radio has one");
        let mut options = match self {
            Self::Lora => Options::default().with_kappa(3.5).with_margin(10.0),
            Self::Measured => Options::default(),
            _ => Options::default().with_kappa(3.0).with_margin(5.0),
        };
        radio.complete_options(&mut options, self != Self::Measured);

        let random = &mut Random::new(seed);
        loop {
            let sites = self.sites(nodes, random);
            let network = match self {
                Self::Mains => with_cost_factors(sites, random).with_sensitivity(sensitivity),
                Self::Measured => measure(sites, sensitivity, random),
                _ => sites.with_sensitivity(sensitivity),
            };
            if let Ok(problem) = Problem::new(network, &options) {
                return problem;
            }
        }
    }

    fn sites(self, nodes: usize, random: &mut Random) -> Network {
        let area = nodes as f64 * if self == Self::Lora { 50_000.0 } else { 300.0 };
        let width = if self == Self::Corridor { 60.0 } else { area.sqrt() };
        let columns = nodes.isqrt();
        let place = |at: usize| match self {
            Self::Lattice => [at % columns, at / columns].map(|steps| 19.0 * steps as f64),
            // A row of sites along the middle keeps a long corridor connected.
            Self::Corridor if at.is_multiple_of(6) => [at as f64 * 300.0 / width, width / 2.0],
            _ => [area / width * random.unit(), width * random.unit()],
        };
        let points = (0..nodes).map(place).collect();
        Network::from_positions(ids(nodes), Positions::Planar(points)).expect("finite positions")
    }
}

fn ids(nodes: usize) -> Vec<String> {
    (0..nodes).map(|id| id.to_string()).collect()
}

/// The links between `sites` that 0 dBm can make, at a kappa of 3 with scatter.
fn measure(sites: Network, sensitivity: f64, random: &mut Random) -> Network {
    const SQUARED_HORIZON: f64 = 150.0 * 150.0;
    let squared_distances = Problem::new(sites, &Options::default()).expect("nothing is capped");
    let mut links: Vec<(Node, Node, f64)> = Vec::new();
    for one in squared_distances.nodes() {
        squared_distances.for_each_link_within(one, SQUARED_HORIZON, |link| {
            if link.to < one {
                return;
            }
            let loss = 45.0 + 15.0 * link.cost.max(1.0).log10() + scatter(6.0, random);
            for [from, to] in [[one, link.to], [link.to, one]] {
                let needed = sensitivity + loss + scatter(2.0, random);
                if needed <= 0.0 {
                    links.push((from, to, milliwatts(needed)));
                }
            }
        });
    }
    let network = Network::from_links(ids(squared_distances.node_count()), links);
    network.expect("valid links").with_unit(PowerUnit::Milliwatt)
}

/// A nearly normal error with this standard `deviation`.
fn scatter(deviation: f64, random: &mut Random) -> f64 {
    deviation * (0..3).map(|_| random.within(-1.0..1.0)).sum::<f64>()
}
