use mpb_bench::{PaperExperiments, read_runs, summarise};
use mpb_core::Control;
use mpb_testkit::{brute_force, close, uniform_problem};
use std::collections::HashMap;
use std::fs;
use std::path::Path;
use tempfile::tempdir;

const FIXTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/runs-format-1.csv");

fn table(path: &Path) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect()
}

fn number(row: &HashMap<String, String>, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn a_runs_csv_of_format_1_gives_the_summary_worked_by_hand() {
    let runs = read_runs(FIXTURE).unwrap();
    let folder = tempdir().unwrap();
    assert_eq!((runs.len(), &*runs[0].network, runs[5].total_power), (6, "=a|b.csv", None));
    summarise(&runs).write_to(&folder).unwrap();

    let methods = table(&folder.path().join("summary.csv"));
    // BIP is 10 and 30 % above the optimum, and Student's t for one degree of freedom is 12.7062.
    for (column, value) in [
        ("excess_percent", 20.0),
        ("excess_percent_margin", 127.06205),
        ("worst_percent", 30.0),
        ("optimal", 0.0),
        ("seconds", 0.002),
    ] {
        assert!(close(number(&methods[0], column), value), "{column}");
    }
    assert_eq!(number(&methods[1], "optimal"), 2.0);
    assert_eq!((&*methods[2]["excess_percent"], &*methods[3]["failed"]), ("", "1"));
    assert!(close(number(&methods[2], "over_best_percent"), 20.0));
    assert!(close(number(&methods[2], "excess_range_percent_high"), 50.0));

    let pair = &table(&folder.path().join("pairs.csv"))[0];
    assert_eq!([&pair["method"], &pair["against"], &pair["wins"]], ["mip", "bip", "2"]);
    assert!(close(number(pair, "saving_percent"), 50.0 * (1.0 / 11.0 + 6.0 / 26.0)));
}

#[test]
fn a_label_stays_text_in_every_file() {
    let mut runs = read_runs(FIXTURE).unwrap();
    let folder = tempdir().unwrap();
    runs.iter_mut()
        .filter(|run| run.method == "bip")
        .for_each(|run| run.method = "=<b>|".to_owned());
    summarise(&runs).write_to(&folder).unwrap();
    for (name, text) in [
        ("summary.csv", ",'=<b>|,"),
        ("summary.md", r"=\<b\>\|"),
        ("summary.tex", r"& =\textless{}b\textgreater{}\textbar{} &"),
        ("profile.svg", "=&lt;b&gt;|"),
        ("excess-by-size.svg", "=&lt;b&gt;|"),
        ("quality-against-time.svg", "=&lt;b&gt;|"),
    ] {
        assert!(fs::read_to_string(folder.path().join(name)).unwrap().contains(text), "{name}");
    }
}

#[test]
fn each_point_of_quality_against_time_is_at_its_time() {
    let mut runs = read_runs(FIXTURE).unwrap();
    runs.truncate(4);
    let mut markers = |mip_seconds: f64| {
        for run in &mut runs {
            run.seconds = if run.method == "mip" { mip_seconds } else { 0.4 };
        }
        let folder = tempdir().unwrap();
        summarise(&runs).write_to(&folder).unwrap();
        let svg = fs::read_to_string(folder.path().join("quality-against-time.svg")).unwrap();
        // The first marker is BIP's.
        svg.lines().find(|line| line.starts_with("<polygon")).unwrap().to_owned()
    };
    assert_eq!(markers(0.4), markers(0.9));
}

#[test]
fn a_damaged_runs_csv_is_refused_with_its_line_and_cause() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("runs.csv");
    let good = fs::read_to_string(FIXTURE).unwrap();
    for (from, to, words) in [
        ("26.0", "many", "line 4: column total_power"),
        ("26.0", "NaN", "line 4: powers and times must be finite"),
        ("26.0,", "", "line 4: 16 cells under 17"),
        ("c.csv,4,mip", "c.csv,4,bip", "line 5: a second run"),
        ("26.0", "19.0", "line 4: the total 19 is below the optimum 20"),
        (
            "26.0,,20.0,0.30000000000000004,0.003,finished,20.0,20.0",
            "19.0,,,,0,,,",
            "the total 19 on line 4 is below",
        ),
        (
            "feasible,26.0",
            "optimal,26.0",
            "line 4: the optimum 20 is below the total called optimal 26",
        ),
        ("feasible,26.0", "feasible,", "line 4: the run is feasible, but has no total"),
        ("c.csv,4,mip", "c.csv,5,mip", "line 5: c.csv has 5 nodes here, and 4 on line 4"),
        ("0.1.0,1", "9.0.0,3", "line 2: the row has format 3"),
    ] {
        fs::write(&path, good.replace(from, to)).unwrap();
        let message = read_runs(&path).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_papers_tables_follow_from_their_runs() {
    let mut experiments = PaperExperiments::quick();
    let folder = tempdir().unwrap();
    (experiments.sizes, experiments.networks) = (vec![8, 25], 2);
    let runs = experiments
        .study()
        .run(folder.path().join("runs.csv"), &Control::default(), |_| {})
        .unwrap();
    assert!(runs.iter().all(|run| run.excess.is_some()));
    let mut annealings = runs.iter().filter(|run| run.method.starts_with("sa"));
    assert!(annealings.all(|run| run.stop_reason == "finished"), "no budget cuts a schedule short");
    experiments.report(&runs).write_to(&folder).unwrap();
    let read = |name: &str| table(&folder.path().join(name).with_extension("csv"));

    let problems = [1, 2].map(|seed| uniform_problem(8, seed));
    let optima: f64 = problems.iter().map(brute_force).sum();
    let greedy: f64 =
        problems.iter().map(|problem| mpb_heuristics::bip(problem).total_cost()).sum();
    assert!(close(number(&read("table-3")[0], "bip"), greedy / 2.0));
    assert!(close(number(&read("table-3")[0], "best_bound"), optima / 2.0));
    assert!(close(number(&read("table-4")[0], "best_known"), 100.0 * (1.0 - optima / greedy)));
    assert_eq!([&read("table-3")[2]["source"], &read("table-3")[2]["sa+sweep"]], ["paper", "9.95"]);
    assert_eq!(read("networks").iter().filter(|row| row["kind"] == "proved").count(), 4);
    assert_eq!(read("cuts-time")[1]["proved"], "2");
    let bound = &read("cuts-bound")[1];
    assert!(number(bound, "without_cuts_percent") < number(bound, "with_cuts_percent"));

    let pruned =
        |problem| mpb_heuristics::prune(problem, &mpb_heuristics::bip(problem)).total_cost();
    let pruned: f64 = problems.iter().map(pruned).sum();
    assert!(close(number(&read("table-3")[0], "bip+prune"), pruned / 2.0));
    assert_eq!(read("table-3")[2]["sa+prune"], "9.95");
    assert_eq!(read("moves")[2]["sa_any-level"], read("table-4")[2]["sa"]);
    let tuned = runs.iter().filter(|run| run.method == "sa+sweep tuned" && run.nodes == 25);
    let tuned: f64 = tuned.map(|run| 100.0 * run.excess.unwrap()).sum();
    assert!((number(&read("tuned")[1], "tuned_percent") - tuned / 2.0).abs() < 1e-9);
    let tree = |problem| 100.0 * (mpb_sa::mst(problem).total_cost() / brute_force(problem) - 1.0);
    assert!(close(number(&read("cited")[0], "mst"), problems.iter().map(tree).sum::<f64>() / 2.0));
    assert!(read("formulations-time").iter().map(|row| &row["proved"]).eq(["2"; 5]));
    let bound = &read("formulations-bound")[1];
    assert!(number(bound, "flow_percent") < number(bound, "mip_percent"));
}
