//! The methods of the paper's experiments, and the labels that the tables know them by.

use super::PaperExperiments;
use crate::study::LabelledMethod;
use mpb::Settings;
use mpb::{AnnealingMove, AnnealingStart, Formulation};
use std::sync::Arc;

/// `search` stops on work and not on time, so that its rows are the same on any machine.
const SEARCH_MOVES: u64 = 80_000;
const TABLE_TWO_MOST_NODES: usize = 100;

/// The columns of Table III, and our own.
pub(super) const COMPARED: [&str; 10] = [
    "bip",
    "bip+sweep",
    "bip+prune",
    "bip+1-shrink",
    "acs",
    "cluster-merge+1-shrink",
    "sa",
    "sa+sweep",
    "sa+prune",
    "search",
];
/// The methods that the paper cites and gives no figures for.
pub(super) const CITED: [&str; 5] = ["mst", "ewma", "internal-nodes", "rbop", "evolutionary"];
pub(super) const SWEEPING: &str = "sa sweeping each iteration";
pub(super) const PRUNING: &str = "sa pruning each iteration";
pub(super) const ANY_LEVEL: &str = "sa any-level";
pub(super) const ANY_LEVEL_PRUNED: &str = "sa+prune any-level";
pub(super) const ANY_LEVEL_PRUNING: &str = "sa any-level pruning each iteration";
pub(super) const TUNED: &str = "sa+sweep tuned";
pub(super) const FROM_MST: &str = "sa+sweep from mst";
pub(super) const FROM_RANDOM_TREE: &str = "sa+sweep from random-tree";

const TUNED_INITIAL_TEMPERATURE: f64 = 0.6;
const TUNED_FINAL_TEMPERATURE: f64 = 0.01;

/// A formulation with or without the cuts (10).
pub(super) struct Program {
    pub(super) formulation: Formulation,
    pub(super) cuts: bool,
    pub(super) label: &'static str,
    pub(super) relaxation: &'static str,
}

/// The paper's own comes first, without the cuts and with them.
pub(super) const PROGRAMS: [Program; 5] = {
    use Formulation::*;
    const fn program(formulation: Formulation, cuts: bool, labels: [&'static str; 2]) -> Program {
        Program { formulation, cuts, label: labels[0], relaxation: labels[1] }
    }
    [
        program(Incremental, false, ["mip without cuts", "mip relaxation without cuts"]),
        program(Incremental, true, ["mip", "mip relaxation"]),
        program(Flow, false, ["flow without cuts", "flow relaxation without cuts"]),
        program(Flow, true, ["flow", "flow relaxation"]),
        program(Ordering, true, ["ordering", "ordering relaxation"]),
    ]
};

pub(super) fn is_program(label: &str) -> bool {
    PROGRAMS.iter().any(|program| [program.label, program.relaxation].contains(&label))
}

pub(super) fn all(experiments: &PaperExperiments) -> Vec<LabelledMethod> {
    let plain = |name| {
        labelled(name, name, |it| it.work_budget = (name == "search").then_some(SEARCH_MOVES))
    };
    let mut methods: Vec<_> = COMPARED.into_iter().chain(CITED).map(plain).collect();
    methods.extend(annealing_variants());
    methods.extend(PROGRAMS.iter().flat_map(|program| program.methods(experiments)));
    methods
}

fn labelled(label: &str, method: &str, change: impl Fn(&mut Settings)) -> LabelledMethod {
    let mut settings = Settings::default();
    change(&mut settings);
    LabelledMethod::named(label, method.parse().expect("the name of a method"), &settings)
}

/// The flags that do the same as [`tune_annealing`].
pub(super) fn tuned_flags() -> String {
    format!(
        "--sa-move any-level --sa-initial-temperature {TUNED_INITIAL_TEMPERATURE} \
         --sa-final-temperature {TUNED_FINAL_TEMPERATURE}"
    )
}

/// The best of the settings that were tried on networks outside the benchmark set.
fn tune_annealing(settings: &mut Settings) {
    settings.annealing.lowering = AnnealingMove::AnyLevel;
    settings.annealing.initial_temperature = TUNED_INITIAL_TEMPERATURE;
    settings.annealing.final_temperature = TUNED_FINAL_TEMPERATURE;
}

fn annealing_variants() -> Vec<LabelledMethod> {
    let any_level = |it: &mut Settings| it.annealing.lowering = AnnealingMove::AnyLevel;
    let mut methods = vec![
        labelled(FROM_MST, "sa+sweep", |it| it.annealing.start = AnnealingStart::Mst),
        labelled(FROM_RANDOM_TREE, "sa+sweep", |it| {
            it.annealing.start = AnnealingStart::RandomTree
        }),
        labelled(ANY_LEVEL, "sa", any_level),
        labelled(ANY_LEVEL_PRUNED, "sa+prune", any_level),
        labelled(TUNED, "sa+sweep", tune_annealing),
    ];
    let table_two = [
        labelled(SWEEPING, "sa", |it| it.annealing.sweep_each_iteration = true),
        labelled(PRUNING, "sa", |it| it.annealing.prune_each_iteration = true),
        labelled(ANY_LEVEL_PRUNING, "sa", |it| {
            any_level(it);
            it.annealing.prune_each_iteration = true;
        }),
    ];
    for mut method in table_two {
        method.runs_on = Arc::new(|subject| subject.nodes <= TABLE_TWO_MOST_NODES);
        methods.push(method);
    }
    methods
}

impl Program {
    fn methods(&self, experiments: &PaperExperiments) -> [LabelledMethod; 2] {
        let timed_size = experiments.sizes.iter().copied().min().filter(|&nodes| nodes <= 25);
        let timed = Some(experiments.mip_networks);
        let [mut relaxation, mut mip] =
            [(self.relaxation, true), (self.label, false)].map(|(label, is_relaxed)| {
                labelled(label, "mip", |it| {
                    (it.formulation, it.cuts, it.relaxation) =
                        (self.formulation, self.cuts, is_relaxed);
                })
            });
        relaxation.runs_on = Arc::new(move |subject| {
            subject.nodes <= 25 || (subject.nodes <= 50 && subject.seed() <= timed)
        });
        mip.runs_on =
            Arc::new(move |subject| Some(subject.nodes) == timed_size && subject.seed() <= timed);
        mip.time_limit = Some(experiments.mip_limit);
        [relaxation, mip]
    }
}
