//! Format 5: a wall loses credit to feeders as a set does, and no more.

use mpb_core::{Network, Node, Options, Problem};
use mpb_proof::{ProofError, ProofErrorKind, check_proof};

/// The manual's example, in which s, a, b, c, d and e are 0 to 5. Its optimum is 5.
const LINKS: [(usize, usize, f64); 9] = [
    (0, 1, 1.0),
    (0, 2, 2.0),
    (0, 3, 2.0),
    (0, 5, 2.0),
    (1, 2, 1.0),
    (1, 4, 3.0),
    (1, 5, 3.0),
    (2, 3, 1.0),
    (2, 4, 3.0),
];
const SOUND: &str = "leaf 0 5 s2*1 s8*1 s10*2 s10/1:1*1";

fn check(options: &Options, format: u32, steps: &str) -> Result<f64, ProofError> {
    let ids = (0..6).map(|node: usize| node.to_string()).collect();
    let links = LINKS.map(|(from, to, cost)| (Node::new(from), Node::new(to), cost));
    let problem = Problem::new(Network::from_links(ids, links).unwrap(), options).unwrap();
    let proof = format!("mpb-proof {format}\nnodes 6\nunit 1\nparts 1\n{steps}\nend");
    Ok(check_proof(&problem, proof.as_bytes())?.lower_bound())
}

#[test]
fn a_wall_shows_what_its_set_alone_does_not() {
    let plain = Options::default();
    assert_eq!(check(&plain, 5, SOUND), Ok(5.0));
    let error = check(&plain, 5, &SOUND.replace("/1:1", "")).unwrap_err();
    assert!(error.to_string().contains("a weight of 4, not 5"), "{error}");
    // The same clause as a route.
    let route = SOUND.replace("s10/1:1", "c>4/1:1,2:2");
    assert_eq!(check(&plain.with_max_hops(3), 5, &route), Ok(5.0));
}

#[test]
fn with_a_further_requirement_it_is_about_the_relaxed_problem() {
    let options = Options::default().with_sources(["0", "2"]).with_max_hops(1);
    assert_eq!(check(&options, 5, "leaf 0 3 s10*3"), Ok(3.0));
    // Only the first source reaches e in one hop.
    let needs_the_limit = "leaf 0 2 c>5/0:2*2";
    assert_eq!(check(&options, 4, needs_the_limit), Ok(2.0));
    let error = check(&options, 5, needs_the_limit).unwrap_err();
    assert!(error.to_string().contains("has its route"), "{error}");
}

#[test]
fn bad_walls_are_refused_with_their_cause() {
    use ProofErrorKind::{Damaged, Rejected};
    let plain = Options::default();
    let limited = plain.clone().with_max_hops(2);
    let with = |wall: &str| SOUND.replace("s10/1:1*1", wall);
    for (options, format, steps, kind, cause) in [
        (&plain, 3, SOUND.to_owned(), Damaged, "needs format 5"),
        (&plain, 1, SOUND.to_owned(), Damaged, "needs format 5"),
        (&limited, 4, "leaf 0 1 s10/1:1*1".to_owned(), Damaged, "needs format 5"),
        (&plain, 5, with("s10/1:1,*1"), Damaged, "valid number"),
        (&plain, 5, with("s10/1:1*2").replace("0 5", "0 6"), Rejected, "not 6"),
        // A pair cannot raise a threshold above the level that enters the set.
        (&plain, 5, with("s10/1:9,2:9*9").replace("0 5", "0 6"), Rejected, "not 6"),
        (&plain, 5, with("s/1:1*1"), Rejected, "no destination"),
        (&plain, 5, with("s11/1:1*1"), Rejected, "holds the source"),
        (&plain, 5, with("s10/4:1*1"), Rejected, "in its set"),
        (&plain, 5, with("s10/1:0*1"), Rejected, "level 0"),
        (&plain, 5, with("s10/6:1*1"), Rejected, "no node 6"),
        (&limited, 5, with("c>4/1:1*1"), Rejected, "has its route"),
        (&limited, 5, format!("drop 0 1:2:2 for 1:1\n{SOUND}"), Damaged, "no hop limit"),
    ] {
        let error = check(options, format, &steps).expect_err(&steps);
        assert!(error.kind() == kind && error.to_string().contains(cause), "{steps}: {error}");
    }
}
