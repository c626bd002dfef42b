//! Solutions as other programs write them.

use mpb_core::{Options, Problem};
use mpb_io::{SolutionFile, Verified, parse_network};

/// Three nodes on a line, with these ids. Relaying costs 1 + 4, and one transmission 9.
fn line([a, b, c]: [&str; 3]) -> Problem {
    let text = format!("id,x,y\n{a},0,0\n{b},1,0\n{c},3,0\n");
    let reading = parse_network("line.csv", text.as_bytes(), &Default::default()).unwrap();
    Problem::new(reading.network, &Options::default()).unwrap()
}

fn verify(ids: [&str; 3], text: &str) -> Result<Verified, String> {
    let file = SolutionFile::parse("s", text.as_bytes()).map_err(|error| error.to_string())?;
    file.verify(&line(ids)).map_err(|error| format!("rejected: {error}"))
}

const LETTERS: [&str; 3] = ["a", "b", "c"];
const FROM_0: [&str; 3] = ["0", "1", "2"];
const FROM_1: [&str; 3] = ["1", "2", "3"];

#[test]
fn every_form_gives_the_relayed_tree() {
    for (ids, text) in [
        (LETTERS, "id,power\na,1\nb,4\nc,0\n"),
        (LETTERS, "\u{feff}Node;Tx Power\r\nb;4,0\r\na;1,0\r\n"),
        (LETTERS, "power\tname\n1\ta\n4\tb\n0\tc\n"),
        (LETTERS, "best power found after 3 rounds\nid power\na 1\nb 4\nc 0\n"),
        (LETTERS, "# power per node, by my heuristic\na,1.0\nb,4.0\nc,0.0\n"),
        (LETTERS, ",id,power,parent,x\n0,a,1,,0\n1,b,4,a,1\n2,c,0,b,3\n"),
        (LETTERS, "id,power,parent\na,1,\nb,4,\nc,0,\n"),
        (LETTERS, "id,parent\na,a\nb,a\nc,b\n"),
        (LETTERS, "b a\nc b\n"),
        (LETTERS, "a,None\nb,a\nc,b\n"),
        (LETTERS, "1.0e+00\n4.0e+00\n0.0e+00\n"),
        (LETTERS, "1 4 0\n"),
        (LETTERS, "parent\n-1\n0\n1\n"),
        (["p", "parent", "=c"], "id,parent\np,\nparent,p\n'=c,parent\n"),
        (["-1", "NA", "3"], "id,parent\n-1,-1\nNA,-1\n3,NA\n"),
        (FROM_0, "# id power\n0.0e+00 1.0\n1.0e+00 4.0\n2.0e+00 0.0\n"),
        (FROM_0, ",parent\n0,\n1,0.0\n2,1.0\n"),
        (FROM_0, "0,-1\n1,0\n2,1\n"),
        (FROM_0, "0,0\n1,0\n2,1\n"),
        (FROM_0, "0,1\n1,4\n2,0\n"),
        (FROM_1, "parent\n-1\n0\n1\n"),
        (FROM_1, "parent\n-1\n1\n2\n"),
        (["1", "0", "2"], "parent\n-1\n0\n1\n"),
        (["1", "0", "2"], "parent\n-1\n1\n0\n"),
        (LETTERS, "parent,child\na,b\nb,c\n"),
        (LETTERS, "[1, 4, 0]"),
        (LETTERS, "```json\n[1, 4, 0]\n```\n"),
        (LETTERS, r#"{"a": 1, "b": 4}"#),
        (LETTERS, "{'a': None, 'b': 'a', 'c': 'b'}"),
        (LETTERS, r#"{"powers": [1, 4, 0], "total_power": 5}"#),
        (LETTERS, r#"{"powers": {"b": 4, "a": 1}, "parents": {"c": "b", "b": "a"}}"#),
        (LETTERS, r#"{"ids": ["c", "b", "a"], "power": [0, 4, 1]}"#),
        (LETTERS, r#"{"id": {"0": "b", "1": "a"}, "power": {"0": 4, "1": 1}}"#),
        (LETTERS, r#"[["a", 1], ["b", 4]]"#),
        (LETTERS, r#"{"a": {"power": 1}, "b": {"power": 4}}"#),
        (FROM_0, r#"{"nodes": [{"id": 1, "power": 4}, {"id": 0, "power": 1}]}"#),
        (FROM_0, r#"[{"id": 0, "parent": null}, {"id": 1, "parent": 0}, {"id": 2, "parent": 1}]"#),
    ] {
        let verified = verify(ids, text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(verified.outcome.solution().costs(), [1.0, 4.0, 0.0], "{text}");
    }
}

#[test]
fn parents_that_make_one_tree_as_ids_and_another_as_places_are_refused() {
    let text = b"id,x,y\n0,0,0\n2,1,0\n1,2,0\n3,3,0\n";
    let network = parse_network("n.csv", text, &Default::default()).unwrap().network;
    let problem = Problem::new(network, &Options::default()).unwrap();
    let file = SolutionFile::parse("s", br#"{"parents": [-1, 0, 0, 2]}"#).unwrap();
    assert!(file.verify(&problem).unwrap_err().to_string().contains("ids or places"));
}

#[test]
fn a_whole_result_may_have_numbers_for_ids_and_no_tree() {
    let result = |total: u32, parents: [&str; 3]| {
        let nodes = [0, 1, 2]
            .map(|at| format!(r#"{{"id": {at}, "power": {} {}}}"#, [1, 4, 0][at], parents[at]));
        let nodes = nodes.join(",");
        verify(
            FROM_0,
            &format!(
                r#"{{"format": 1, "status": "feasible", "total_power": {total}, "nodes": [{nodes}]}}"#
            ),
        )
    };
    let tree = |root| [root, r#", "parent": 0"#, r#", "parent": 1"#];
    for parents in [[""; 3], tree(""), tree(r#", "parent": -1"#)] {
        assert_eq!(result(5, parents).unwrap().outcome.total_cost(), 5.0);
        assert!(result(4, parents).is_err());
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (ids, text, words) in [
        (LETTERS, "id,x,y\na,0,0\n", "s, line 1: this is not a result"),
        (LETTERS, "hello world\nand goodbye\n", "s, line 1: this is not a result"),
        (LETTERS, "id,power_dbm\na,0\nb,6\n", "rejected: the powers are in dBm, but"),
        (LETTERS, "id power (dBm)\na 1\nb 4\n", "rejected: the powers are in dBm, but"),
        (LETTERS, "id,power,power_dbm\na,1,0\nb,4,9\n", "line 3: the power and its dBm disagree"),
        (LETTERS, "id,power\n", "no rows"),
        (LETTERS, "id,power\na,1\nb,four\n", "s, line 3: the power is \"four\""),
        (LETTERS, "id,power\na,1\nb,\n", "s, line 3: the power is missing"),
        (LETTERS, "id,power\na,1,5\n", "s, line 2: the row has more cells"),
        (LETTERS, "id,power,tx power\na,1,9\n", "keep one"),
        (LETTERS, r#"{"ids": ["a"], "powers": [1, 4]}"#, "differ in length"),
        (LETTERS, "id,power\na,9\na,9\n", "rejected: line 3: node \"a\" is listed twice"),
        (
            LETTERS,
            "id,power\n0,9\n",
            "rejected: line 2: node \"0\" is not in the network, whose ids are \"a\"",
        ),
        (LETTERS, "id,parent\nb,z\n", "rejected: line 2: the parent \"z\""),
        (LETTERS, "id,power\na,1\nb,3.9999\n", "never reaches node \"c\"; nearest is node \"b\""),
        (LETTERS, "id,power,parent\na,1,\nb,4,a\nc,0,a\n", "does not reach its child \"c\""),
        (LETTERS, "id,power\na,inf\n", "cannot transmit at power inf"),
        (LETTERS, "[9, 0]", "has 2 nodes"),
        (LETTERS, r#"{"powers": [9, 0, 0], "total_power": 5}"#, "works out as 9"),
        (FROM_1, "1,1\n2,1\n3,2\n", "may be powers or parents"),
    ] {
        let error = verify(ids, text).expect_err(text);
        assert!(error.contains(words), "{text}: {error}");
    }
}

#[test]
fn our_own_table_is_read_back_with_ids_that_start_as_comments_do() {
    let network = crate::read("id,x,y\n\"%a\",0,0\n\"//b\",1,0\n\"#c\",3,0\n").network;
    let problem = Problem::new(network, &Options::default()).unwrap();
    let table = crate::results::written(mpb_io::ResultFormat::Csv, &problem);
    let released = b"id,power,parent\n%a,1,\n//b,4,%a\n\"#c\",0,//b\n";
    for table in [&table[..], released] {
        let verified = SolutionFile::parse("plan", table).unwrap().verify(&problem).unwrap();
        assert_eq!(verified.outcome.total_cost(), 1.0 + 4.0);
    }
}

#[test]
fn powers_in_dbm_may_be_rounded_to_two_decimals() {
    let links = b"from,to,loss_db\na,b,100\nb,c,103.014\nc,d,93.006\n";
    let input = mpb_io::ReadOptions::default().with_sensitivity(-100.0);
    let network = parse_network("links.csv", links, &input).unwrap().network;
    let problem = Problem::new(network, &Options::default()).unwrap();
    let verify = |text: &str| SolutionFile::parse("s", text.as_bytes()).unwrap().verify(&problem);
    let total = 1.0 + 10_f64.powf(0.3014) + 10_f64.powf(-0.6994);
    for text in [
        "id,power_dbm\na,0\nb,3.01\nc,-6.99\nd,\n",
        "id,power_dbm\na,0.00\nb,3.014\nc,-6.994\nd,-inf\n",
        "node;TX power (dBm);parent\na;0;\nb;3,01;a\nc;-6,99;b\nd;OFF;c\n",
        r#"{"power_dbm": {"a": 0, "b": 3.01, "c": -6.99}}"#,
        r#"{"power_dbm": [0, 3.01, -6.99, null]}"#,
    ] {
        let found = verify(text).expect(text).outcome.total_cost();
        assert!((found - total).abs() < 1e-9, "{text}: {found}");
    }
    let short = verify("id,power_dbm\na,0\nb,3.00\nc,-6.99\n").unwrap_err();
    assert_eq!(short.unreached(), ["c", "d"]);
}
