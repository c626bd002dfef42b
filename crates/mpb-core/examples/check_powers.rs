//! Builds a problem from link costs, and checks two assignments of power against it.

use mpb_core::{Network, Node, Options, Problem, Solution};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ids = ["gateway", "roof", "barn"].map(String::from).to_vec();
    let [gateway, roof, barn] = [0, 1, 2].map(Node::new);
    let links = [(gateway, roof, 2.0), (gateway, barn, 9.0), (roof, barn, 3.0)];
    let problem = Problem::new(Network::from_links(ids, links)?, &Options::default())?;

    for powers in [[2.0, 3.0, 0.0], [2.0, 1.0, 0.0]] {
        match Solution::from_costs(&problem, &powers) {
            Ok(solution) => println!("{powers:?} reaches everyone for {}", solution.total_cost()),
            Err(violation) => println!("{powers:?} fails: {violation}"),
        }
    }
    Ok(())
}
