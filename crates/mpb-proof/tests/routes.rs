//! Proofs of format 4, written by hand for three nodes at 0, 1 and 3 on a line.

use mpb_core::{Network, Options, Positions, Problem, Traffic};
use mpb_proof::{ProofError, check_proof, write_costs};

fn line(options: &Options) -> Problem {
    let positions = Positions::Planar(vec![[0.0, 0.0], [1.0, 0.0], [3.0, 0.0]]);
    let network = Network::from_positions(["a", "b", "c"].map(String::from).to_vec(), positions);
    Problem::new(network.unwrap(), options).unwrap()
}

fn check(options: &Options, format: u32, step: &str) -> Result<f64, ProofError> {
    let proof = format!("mpb-proof {format}\nnodes 3\nunit 1\nparts 1\n{step}\nend\n");
    Ok(check_proof(&line(options), proof.as_bytes())?.lower_bound())
}

#[test]
fn a_clause_holds_under_the_requirement_that_it_rests_on_and_not_without_it() {
    let plain = Options::default;
    for (options, step, bound, cause) in [
        (plain().with_max_hops(1), "leaf 0 9 c>2/0:2*9", 9.0, "has its route"),
        (plain().with_survive(true), "leaf 0 9 c>2!1/0:2*9", 9.0, "need not do without node 1"),
        (plain().with_traffic(Traffic::RoundTrip), "leaf 0 4 c<2/2:1*4", 4.0, "needs no way back"),
        (plain().with_traffic(Traffic::Symmetric), "leaf 0 4 c>2/2:1*4", 4.0, "has its route"),
    ] {
        assert_eq!(check(&options, 4, step), Ok(bound), "{step}");
        let error = check(&plain(), 4, step).unwrap_err();
        assert!(error.to_string().contains(cause), "{step}: {error}");
    }
}

#[test]
fn a_term_that_the_problem_does_not_justify_is_refused() {
    let options = Options::default().with_survive(true).with_traffic(Traffic::RoundTrip);
    for (format, step, cause) in [
        (4, "leaf 0 9 c>2/0:2*9", "has its route"),
        (4, "leaf 0 99 c>2!0/*99", "need not do without node 0"),
        (4, "leaf 0 99 c>2!2/*99", "need not do without node 2"),
        (4, "leaf 0 99 c>0/*99", "node 0 is no destination"),
        (4, "leaf 0 99 c>9/*99", "node 9 is no destination"),
        (4, "leaf 0 9 c>2!1/0:2,0:2*9", "names node 0 twice"),
        (4, "leaf 0 9 c>2!1/0:2,7:1*9", "there is no node 7"),
        (4, "leaf 0 9 c>2!1/0:0*9", "names level 0"),
        (4, "leaf 0 10 c>2!1/0:2*10", "show a weight of 9, not 10"),
        (4, "leaf 0 9 c2/0:2*9", "is not a route with a clause"),
        (4, "leaf 0 4 s4*4", "routes in place of sets"),
        (4, "drop 0 0:2:2 for 0:1 1:2", "needs format 2 or 3"),
        (3, "leaf 0 9 c>2!1/0:2*9", "a route needs format 4"),
        (1, "leaf 0 9 c>2!1/0:2*9", "a route needs format 4"),
    ] {
        let error = check(&options, format, step).unwrap_err();
        assert!(error.to_string().contains(cause), "{step}: {error}");
    }
}

#[test]
fn an_earlier_format_cannot_charge_for_reaching_a_second_source() {
    let options = Options::default().with_sources(["a", "c"]);
    assert_eq!(check(&options, 1, "leaf 0 1 s2*1"), Ok(1.0));
    assert!(check(&options, 1, "leaf 0 2 s2*1 s6*1").is_err());
}

#[test]
fn the_costs_of_a_problem_come_with_its_requirement() {
    let mut text = Vec::new();
    write_costs(&line(&Options::default().with_sources(["c", "a"]).with_max_hops(2)), &mut text)
        .unwrap();
    let head = "mpb-costs 2\nnodes 3\nsource 2\ndestinations 1\nsources 0 2\nnever-relay\n\
                max-hops 2\ntraffic broadcast\nsurvive false\nfixed-cost 0.0\nlink 0 1 1.0\n";
    assert!(text.starts_with(head.as_bytes()), "{}", String::from_utf8_lossy(&text));
}
