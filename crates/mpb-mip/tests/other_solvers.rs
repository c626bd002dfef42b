//! Exported files, solved by GLPK and CBC and held to brute force. `scripts/setup.sh --tests`
//! installs both.

use mpb_core::{Layout, Network, Node, Options, Positions, Problem, generate};
use mpb_mip::{ExportParameters, Formulation, ModelFormat, export};
use mpb_testkit::{awkward_problem, brute_force, uniform_problem};
use std::path::Path;
use std::process::Command;
use strum::VariantNames;

/// Runs a solver in `folder`, and returns the file `answer` that it writes.
fn answer_of(folder: &Path, program: &str, arguments: &[&str]) -> String {
    _ = std::fs::remove_file(folder.join("answer"));
    let output = Command::new(program).args(arguments).current_dir(folder).output();
    let output = output.unwrap_or_else(|error| panic!("{program} is not installed: {error}"));
    std::fs::read_to_string(folder.join("answer"))
        .unwrap_or_else(|_| panic!("{program}: {}", String::from_utf8_lossy(&output.stdout)))
}

fn last_number(line: Option<&str>) -> Option<f64> {
    line?.split_whitespace().last()?.parse().ok()
}

/// The optimum of the model in `name` by GLPK and by CBC, where each says that it has it.
fn optima(folder: &Path, name: &str) -> [Option<f64>; 2] {
    let syntax = if name.ends_with("lp") { "--lp" } else { "--freemps" };
    let glpk = answer_of(folder, "glpsol", &[syntax, name, "--write", "answer"]);
    let cbc = answer_of(folder, "cbc", &[name, "solve", "solution", "answer"]);
    let is_solved = |line: &&str| {
        line.starts_with("s mip") && line.contains(" o ")
            || line.starts_with("s bas") && line.contains(" f f ")
    };
    [glpk.lines().find(is_solved), cbc.lines().find(|line| line.starts_with("Optimal"))]
        .map(last_number)
}

fn text_of(problem: &Problem, format: ModelFormat, parameters: &ExportParameters) -> String {
    let mut text = Vec::new();
    export(problem, format, parameters, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// The factor as a reader of the file finds it.
fn stated_unit(text: &str) -> f64 {
    last_number(text.lines().find(|line| line.contains("total = objective *"))).unwrap_or(1.0)
}

fn assert_both_find_the_optimum(problem: &Problem, formulation: &str, case: &str) {
    let folder = tempfile::tempdir().unwrap();
    let optimum = brute_force(problem);
    let parameters = ExportParameters::default().with_formulation(formulation.parse().unwrap());
    for (name, format) in [("model.mps", ModelFormat::Mps), ("model.lp", ModelFormat::Lp)] {
        let text = text_of(problem, format, &parameters);
        std::fs::write(folder.path().join(name), &text).unwrap();
        let found = optima(folder.path(), name);
        let optimum = optimum / stated_unit(&text);
        let agrees = |value: f64| (value - optimum).abs() <= 1e-5 * (0.1 + optimum);
        assert!(
            found.iter().all(|value| value.is_some_and(agrees)),
            "{case}, {formulation}, {name}: {found:?} for {optimum}"
        );
    }
}

#[test]
fn every_formulation_has_the_optimum_of_brute_force() {
    for (seed, formulation) in (0..150).zip(Formulation::VARIANTS.iter().cycle()) {
        assert_both_find_the_optimum(&awkward_problem(seed, 7), formulation, &seed.to_string());
    }
}

#[test]
fn the_unit_of_length_does_not_change_the_optimum() {
    for side in [1e-30, 1e-3, 0.7, 30.0, 4e5, 1e30] {
        let network = generate(Layout::Uniform, 8, side, 3).unwrap();
        let problem = Problem::new(network, &Options::default().with_kappa(4.0)).unwrap();
        for formulation in Formulation::VARIANTS {
            assert_both_find_the_optimum(&problem, formulation, &format!("side {side}"));
        }
    }
}

#[test]
fn models_with_nothing_to_pay_or_with_one_absurd_link_are_solved() {
    let ids = |count: usize| (0..count).map(|id| id.to_string()).collect();
    let together =
        |count| Network::from_positions(ids(count), Positions::Planar(vec![[1.0; 2]; count]));
    let links = [(0, 1, 2.0), (1, 2, 3.0), (0, 2, 1e40)]
        .map(|(i, j, cost)| (Node::new(i), Node::new(j), cost));
    for network in [together(1), together(3), Network::from_links(ids(3), links)] {
        let problem = Problem::new(network.unwrap(), &Options::default()).unwrap();
        for formulation in Formulation::VARIANTS {
            assert_both_find_the_optimum(&problem, formulation, "a degenerate network");
        }
    }
}

#[test]
fn costs_are_scaled_only_where_they_must_be_and_may_be() {
    let parameters = ExportParameters::default();
    let unit = |problem, parameters| stated_unit(&text_of(problem, ModelFormat::Lp, parameters));
    let plain = uniform_problem(10, 1);
    let tiny = generate(Layout::Uniform, 10, 5.0 / 1024.0, 1).unwrap();
    let tiny = Problem::new(tiny, &Options::default()).unwrap();
    assert_eq!(unit(&plain, &parameters), 1.0);
    assert!((200.0..512.0).contains(&(brute_force(&tiny) / unit(&tiny, &parameters))));
    assert_eq!(unit(&tiny, &parameters).log2().fract(), 0.0);
    assert_eq!(unit(&tiny, &parameters.clone().with_scales(false)), 1.0);
}
