//! Proofs written by hand for three nodes at 0, 1 and 3 on a line, whose optimum is 1 + 4.

use mpb_core::{Network, Options, Positions, Problem};
use mpb_proof::{ProofErrorKind, check_proof, write_costs};

const SOUND: &str = include_str!("sound.proof");

fn line(last: f64, options: &Options) -> Problem {
    let positions = Positions::Planar(vec![[0.0, 0.0], [1.0, 0.0], [last, 0.0]]);
    Problem::new(
        Network::from_positions(["a", "b", "c"].map(String::from).to_vec(), positions).unwrap(),
        options,
    )
    .unwrap()
}

#[test]
fn a_sound_proof_shows_the_optimum_whatever_its_line_ends() {
    for proof in [
        SOUND.to_owned(),
        format!("\u{feff}{}\r\n", SOUND.replace('\n', "\r\n")),
        format!("{SOUND}\u{feff}"),
        SOUND.replace('\n', "\r\r\n"),
        SOUND.replace('\n', "\n\u{a0}\n"),
        SOUND.replace('\n', " \u{a0}\n\u{feff}\t"),
    ] {
        assert_eq!(
            check_proof(&line(3.0, &Options::default()), proof.as_bytes()).unwrap().lower_bound(),
            5.0
        );
    }
}

#[test]
fn each_tampered_proof_fails_at_the_line_at_fault() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/tampered");
    let expected = [
        ("another-network", "line 2: the proof is for 4 nodes"),
        ("assumption-of-the-other-half", "line 8: the case has no assumption 0"),
        ("bound-without-multipliers", "line 8: the multipliers show a weight of 0, not 5"),
        ("case-closed-twice", "line 8: case 1 is not open"),
        ("case-overwritten", "line 6: case 1 is already open"),
        ("empty-set", "line 8: a set holds no destination"),
        ("future-format", "line 1: the proof has format 6"),
        ("inflated-multiplier", "line 7: the multipliers show a weight of 5, not 6"),
        ("missing-branch", "line 8: case 2 is never closed"),
        ("more-after-the-end", "line 10: there is more after the end"),
        ("negative-multiplier", "line 8: \"-10\" is not a valid number"),
        ("node-named-twice", "line 6: the clause names node 1 twice"),
        ("node-out-of-range", "line 6: there is no node 9"),
        ("set-holding-the-source", "line 8: a set holds the source"),
        ("truncated", "line 9: the proof stops before its end"),
        (
            "unjustified-fixing",
            "line 5: the multipliers do not justify fixing levels 1 to 2 of node 0",
        ),
    ];
    assert_eq!(folder.read_dir().unwrap().count(), expected.len());
    for (name, message) in expected {
        let proof = std::fs::read(folder.join(format!("{name}.proof"))).unwrap();
        let error = check_proof(&line(3.0, &Options::default()), &proof[..]).expect_err(name);
        assert!(error.to_string().starts_with(message), "{name}: {error}");
        let kind = match name {
            "more-after-the-end" | "negative-multiplier" | "truncated" => ProofErrorKind::Damaged,
            "future-format" => ProofErrorKind::Unchecked,
            _ => ProofErrorKind::Rejected,
        };
        assert_eq!(error.kind(), kind, "{name}");
    }
}

#[test]
fn a_sound_proof_that_is_cut_anywhere_is_damaged_and_never_false() {
    let problem = line(3.0, &Options::default());
    for length in 0..SOUND.trim_end().len() {
        let error = check_proof(&problem, &SOUND.as_bytes()[..length]).unwrap_err();
        assert_eq!(error.kind(), ProofErrorKind::Damaged, "{length}: {error}");
    }
}

#[test]
fn bytes_that_are_not_text_are_rejected_even_after_the_end() {
    let proof = [SOUND.as_bytes(), b"\xff"].concat();
    assert_eq!(check_proof(&line(3.0, &Options::default()), &proof[..]).unwrap_err().line(), 10);
}

#[test]
fn a_proof_fails_on_a_cheaper_network_of_the_same_size() {
    assert!(check_proof(&line(2.5, &Options::default()), SOUND.as_bytes()).is_err());
}

#[test]
fn a_broadcast_proof_fails_on_a_multicast_that_needs_less() {
    let mut options = Options::default();
    options.destinations = Some(vec!["b".into()]);
    let error = check_proof(&line(3.0, &options), SOUND.as_bytes()).unwrap_err();
    assert_eq!((error.line(), error.to_string().contains("no destination")), (8, true));
}

#[test]
fn the_largest_numbers_overflow_nothing() {
    let most = u64::MAX;
    for unit in ["1e-280", "1", "1e308"] {
        let header = format!("mpb-proof 1\nnodes 3\nunit {unit}\nparts {}", 1_u64 << 48);
        let proof = format!("{header}\nleaf 0 {most} s4*{most} s6*{most} s2*{most}\nend");
        assert!(check_proof(&line(3.0, &Options::default()), proof.as_bytes()).is_err());
    }
}

/// Node 0's level 2 weighs 9, and relaying through node 1 weighs 1 + 4.
#[test]
fn a_level_is_dropped_only_for_a_substitute_that_dominates_it() {
    let check = |format: u32, drop: &str| {
        let proof = format!(
            "mpb-proof {format}\nnodes 3\nunit 1\nparts 1\ndrop 0 {drop}\nleaf 0 5 s6*1 s4*4\nend"
        );
        check_proof(&line(3.0, &Options::default()), proof.as_bytes())
            .map_err(|error| error.to_string())
    };
    for drop in [
        "0:2:9 for 0:1 1:2",
        // A node may come twice.
        "0:2:2 for 0:1 0:1 1:2",
        // An empty range drops nothing, but its substitute is still checked.
        "0:2:1 for 0:1",
        // A substitute may use a level that its case does not allow.
        "0:2:2 for 0:1 1:2\nbranch 0 0 1 1:2\ndrop 1 0:2:2 for 0:1 1:2\nleaf 1 5 s4*5",
    ] {
        assert_eq!(check(2, drop).unwrap().lower_bound(), 5.0, "{drop}");
    }
    for (format, drop, cause) in [
        (1, "0:2:2 for 0:1 1:2", "needs format 2"),
        (2, "0:2:1 for", "does not reach node 1"),
        (2, "0:2:2 for 0:1", "does not reach node 2"),
        (2, "0:2:2 for 1:2 0:1", "node 1 transmits before it is informed"),
        (2, "0:2:2 for 0:2", "too heavy"),
        (2, "0:1:2 for 0:1 1:2", "too heavy"),
        (2, "0:2:2 for 0:1 1:2 2:2", "too heavy"),
        (2, "2:2:2 for 2:1 2:1 2:1", "too heavy"),
        (2, "1:1:2 for", "does not reach node 2"),
        (2, "2:0:0 for", "level 0 cannot be dropped"),
        (2, "0:3:3 for 0:2", "no node 0 with a level 3"),
        (2, "0:2:2 for 7:1", "no node 7"),
        (2, "0:2:2 0:1 1:2", "expected \"for\""),
    ] {
        let error = check(format, drop).expect_err(drop);
        assert!(error.starts_with("line 5") && error.contains(cause), "{drop}: {error}");
    }
}

/// With a copy of its assumptions in each open case, this would take 40 GB.
#[test]
fn a_very_deep_proof_fits_in_memory_and_on_the_stack() {
    const DEPTH: usize = 100_000;
    let mut proof = "mpb-proof 1\nnodes 3\nunit 1\nparts 1\nfix 0 5 by s6*1 s4*4\n".to_owned();
    proof.extend(
        (0..DEPTH).map(|at| format!("branch {} {} {} 1:1\n", 2 * at, 2 * at + 2, 2 * at + 1)),
    );
    proof.extend((0..DEPTH).map(|at| format!("leaf {} 5\n", 2 * at + 1)));
    proof += &format!("leaf {} 5\nend\n", 2 * DEPTH);
    let certificate = check_proof(&line(3.0, &Options::default()), proof.as_bytes());
    assert_eq!(certificate.unwrap().lower_bound(), 5.0);
}

#[test]
fn exported_costs_read_back_bit_for_bit_and_leave_out_what_a_cap_forbids() {
    let options = Options::default().with_kappa(2.7).with_max_range(2.5).with_destinations(["c"]);
    let problem = line(3.1, &options);
    let mut text = Vec::new();
    write_costs(&problem, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert!(text.starts_with("mpb-costs 1\nnodes 3\nsource 0\ndestinations 2\nlink 0 1 1.0\n"));
    let links: Vec<&str> = text.lines().filter_map(|line| line.strip_prefix("link ")).collect();
    assert_eq!(links.len(), 4);
    for link in links {
        let words: Vec<&str> = link.split(' ').collect();
        let [from, to] = [0, 1].map(|at| mpb_core::Node::new(words[at].parse().unwrap()));
        assert_eq!(words[2].parse::<f64>().unwrap().to_bits(), problem.cost(from, to).to_bits());
    }
}
