//! Every `sh` block of the README and the manual runs, in the order of its page. A `text` block right
//! after it is from what it prints, or from its `runs.csv`. There, `...` stands for anything.

use crate::Scratch;
use mpb::Group;
use std::fs;
use std::path::Path;

fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_commands_in_the_manual_work() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let mut blocks = 0;
    for page in pages.chain([root.join("README.md")]) {
        let scratch = Scratch::new();
        scratch.succeed(&format!("cp -R '{}' data", root.join("data").display()));
        for rest in fs::read_to_string(&page).unwrap().split("```sh\n").skip(1) {
            let (script, after) = rest.split_once("```").unwrap();
            let ending = scratch.run(script);
            assert_eq!(ending.code, Some(0), "{}:\n{script}{}", page.display(), ending.err);
            if let Some(shown) = after.trim_start().strip_prefix("```text\n") {
                let runs = fs::read_to_string(scratch.path("runs.csv")).unwrap_or_default();
                let printed = single_spaced(&[ending.err, ending.out, runs].concat());
                let shown = shown.split("```").next().unwrap();
                for piece in shown.lines().flat_map(|line| line.split("...")) {
                    assert!(printed.contains(&single_spaced(piece)), "{piece}\nin {printed}");
                }
            }
            blocks += 1;
        }
    }
    assert!(blocks > 0, "the manual has no commands");
}

#[test]
fn the_rust_in_the_readme_is_the_body_of_an_example() {
    let readme = include_str!("../../../../README.md");
    let block = readme.split("```rust\n").nth(1).unwrap().split("```").next().unwrap();
    let body: String = block.lines().map(|line| format!("    {line}\n")).collect();
    assert!(include_str!("../../../mpb/examples/front_door.rs").contains(&body));
}

#[test]
fn every_option_that_is_defined_is_a_flag_with_its_help() {
    let help = Scratch::new().succeed("mpb solve --help").out;
    let help = single_spaced(&help);
    for option in [Group::Problem, Group::Reading, Group::Method].map(Group::definitions).concat() {
        let prefix = if option.is_on_by_default() { "--no-" } else { "--" };
        let flag = format!("{prefix}{} ", option.name.replace('_', "-"));
        assert!(help.contains(&flag) && help.contains(&option.full_help()), "{flag}");
    }
}

#[test]
fn the_help_lists_the_sensitivity_with_the_radios_and_the_annealing_last() {
    let help = Scratch::new().succeed("mpb solve --help").out;
    let sections: Vec<&str> = help.split("\n\n").collect();
    let radios = sections.iter().find(|section| section.starts_with("Real radios")).unwrap();
    assert!(radios.contains("--sensitivity <"), "{radios}");
    assert!(sections.last().unwrap().starts_with("The paper's annealing"));
}
