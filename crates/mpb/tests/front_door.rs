//! Reading, solving, verifying and writing through `mpb` alone.

use mpb::{Control, Error, Instance, Options, ReadOptions, Solver, Status, StopReason};
use mpb_testkit::uniform_problem;
use std::time::{Duration, Instant};

#[test]
fn a_saved_result_verifies_with_the_options_that_it_was_read_and_solved_with() {
    let folder = tempfile::tempdir().unwrap();
    let [network, result] = ["links.csv", "result"].map(|name| folder.path().join(name));
    std::fs::write(&network, "from,to,loss\nb,a,100\nb,c,110\n").unwrap();
    let input = ReadOptions::default().with_sensitivity(-90.0).with_undirected(true);
    let options = Options::default().with_source("a").with_destinations(["b"]);
    let instance = Instance::read(&network, &input, &options).unwrap();

    let mut proof = Vec::new();
    Solver::default().solve_with_proof(&instance, &mut proof).unwrap().write(&result).unwrap();
    let saved = mpb::verify(&network, &result).unwrap();
    assert_eq!(saved.outcome().total_cost(), 10.0);
    assert_eq!(saved.verify_proof(&proof[..]).unwrap().status(), Status::Optimal);
    assert!(matches!(saved.verify_proof(&proof[..20]), Err(Error::Proof(_))));

    std::fs::write(&network, "from,to,loss\nb,a,101\nb,c,110\n").unwrap();
    assert!(matches!(mpb::verify(&network, &result), Err(Error::Rejected(_))));
}

#[test]
fn a_format_that_cannot_be_written_leaves_no_file() {
    let solved = Solver::default().solve(&Instance::new(uniform_problem(5, 1))).unwrap();
    let folder = tempfile::tempdir().unwrap();
    for name in ["result.xlsx", "planar.geojson"] {
        assert!(matches!(solved.write(folder.path().join(name)), Err(Error::Io(_))), "{name}");
    }
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn the_earlier_of_two_deadlines_holds() {
    let instance = Instance::new(uniform_problem(300, 1));
    let hour = Duration::from_secs(3600);
    let second_ago = Instant::now() - Duration::from_secs(1);
    for solver in [
        Solver::default().with_time_limit(Duration::from_secs(1)).with_clock_start(second_ago),
        Solver::default()
            .with_time_limit(hour)
            .with_control(Control::default().with_time_limit(Duration::ZERO)),
    ] {
        assert_eq!(solver.solve(&instance).unwrap().outcome().stop_reason(), StopReason::TimeLimit);
    }
}

#[test]
fn every_parameter_type_has_the_command_lines_seed() {
    let seeds = [
        mpb::Settings::default().seed,
        mpb_heuristics::SearchParameters::default().seed,
        mpb_exact::ExactParameters::default().seed,
        mpb_mip::MipParameters::default().seed,
    ];
    assert_eq!(seeds, [1; 4]);
}

#[test]
fn settings_come_back_whole_from_their_serialised_form() {
    let start = mpb_heuristics::bip(&uniform_problem(5, 1));
    let mut settings = mpb::Settings::default().with_seed(u64::MAX).with_start(start.clone());
    settings = settings.with_checkpoint("saved").with_gap(0.1).with_cuts(false);
    settings.annealing.start = mpb::AnnealingStart::Given(start);
    settings.annealing.cooling_interval = 7;
    let text = serde_json::to_string(&settings).unwrap();
    assert_eq!(serde_json::from_str::<mpb::Settings>(&text).unwrap(), settings);
}

#[test]
fn a_setting_that_the_method_does_not_take_is_refused_by_its_name() {
    let instance = Instance::new(uniform_problem(5, 1));
    let defaults = mpb::Settings::default;
    for (settings, name) in [
        (defaults().with_checkpoint("never-written"), "checkpoint"),
        (defaults().with_work_budget(9), "work_budget"),
    ] {
        let error = Solver::default().with_settings(settings).solve(&instance).unwrap_err();
        let message = mpb::Message::from(error);
        assert!(message.options().map(|option| &option.name).eq([name]), "{message}");
    }
}

#[test]
fn neither_a_proof_nor_a_result_replaces_the_network() {
    let folder = tempfile::tempdir().unwrap();
    let network = folder.path().join("n.csv");
    let text = "id,x,y\na,0,0\nb,1,0\n";
    std::fs::write(&network, text).unwrap();
    let instance = mpb::read(&network).unwrap();
    let solver = Solver::default();
    let refusals = [
        solver.solve_with_proof_file(&instance, &network).unwrap_err(),
        solver.solve(&instance).unwrap().write(&network).unwrap_err(),
    ];
    for refusal in refusals {
        assert!(refusal.to_string().contains("n.csv is also an input"), "{refusal}");
    }
    assert_eq!(std::fs::read_to_string(&network).unwrap(), text);
}
