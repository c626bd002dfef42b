//! Every public item of the last release, at its path then, as rustdoc's JSON lists them. Building
//! this file is the test. The one item of `mpb-cli` is left to `mpb-python`, which calls it.
#![allow(
    dead_code,
    deprecated,
    unused_imports,
    unused_variables,
    clippy::type_complexity,
    reason = "naming an item shows that it is still there"
)]

use mpb::{Control, Link, Node, Problem, Solution, SolveError};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{Empty, Write};
use std::path::PathBuf;
use std::str::FromStr;

macro_rules! traits {
    ($type:ident: $($trait:ident)*) => {{
        fn implements<T: $($trait +)*>() {}
        implements::<$type>();
    }};
}

macro_rules! fields {
    ($type:ident: $($field:ident)*) => {
        let _ = |value: $type| {
            let $type { $($field,)* .. } = value;
        };
    };
}

macro_rules! variants {
    ($type:ident: $($variant:ident $({ $($field:ident),* })?)*) => {
        $(let _ = |value: $type| matches!(value, $type::$variant { $($($field,)*)? .. });)*
    };
}

/// Constants and methods. A generic method needs its types, and so a line of its own.
macro_rules! members {
    ($type:ident: $($member:ident)*) => {
        $(let _ = $type::$member;)*
    };
}

mod in_mpb_core {
    use super::*;
    use mpb_core::{
        Accepted, Cap, Control, DEFAULT_SEED, Layout, LengthUnit, Level, Levels, Link, Network,
        NetworkError, Node, OPTIMALITY_TOLERANCE, Objective, Options, Outcome, Plan, Positions,
        PowerUnit, PricedGroup, Prices, Problem, ProblemError, Progress, Proposal, Random,
        Shortfall, Solution, SolveError, Status, StopReason, Unreached, Violation, canonical_id,
        check, choose_by_name, critical_relays, ensure_memory, generate, seeks_critical_relays,
    };

    fn name_the_members() {
        traits!(Violation: Clone PartialEq StdError Send Sync);
        variants!(Violation: WrongSize BadPower BadParent OutOfRange Unreached BadBound ShortLived
            NoLink CutOff{nodes, hint});
        traits!(Control: Clone Debug Default Send Sync);
        members!(Control: with_time_limit with_default_time_limit with_interrupt with_threads
            with_share_of_time with_reserve time_left threads stop_reason report);
        let _: fn(_, fn(Progress)) -> _ = Control::with_listener;
        traits!(Progress: Copy Debug PartialEq Send Sync);
        fields!(Progress: total_power lower_bound);
        traits!(StopReason: Copy Debug Eq Display Send Sync);
        variants!(StopReason: Finished TimeLimit WorkLimit Interrupted);
        traits!(Layout: Copy Debug Default Eq Display FromStr Send Sync);
        variants!(Layout: Uniform Clustered Lattice);
        members!(Layout: NAMES);
        traits!(Positions: Clone Debug PartialEq Send Sync);
        variants!(Positions: Planar Spatial Geographic);
        traits!(LengthUnit: Copy Debug Eq Display FromStr Serialize DeserializeOwned Send Sync);
        variants!(LengthUnit: Metre Kilometre Centimetre Millimetre Foot Yard Mile NauticalMile);
        members!(LengthUnit: NAMES metres);
        traits!(Level: Copy Debug Default Ord Hash Send Sync);
        members!(Level: SILENT new index above below);
        traits!(Levels: Clone Debug Send Sync);
        members!(Levels: new unless_stopped of top power level_at level_to_reach reached
            newly_reached ancestor incremental_cost);
        let _: fn(_, _, fn(f64) -> u8) -> _ = Levels::coarsened;
        traits!(Network: Clone Debug Send Sync);
        members!(Network: MAX_NODES from_positions with_source with_caps with_unit with_cost_factors
            with_batteries with_sensitivity with_length_unit node_count id find default_source cap
            cost_factor has_cost_factors batteries sensitivity length_unit unit distance positions);
        let _: fn(_, Vec<(Node, Node, f64)>) -> _ = Network::from_links;
        traits!(NetworkError: Clone PartialEq StdError Send Sync);
        variants!(NetworkError: Whole Node{place, cause} Link{place, cause});
        traits!(PowerUnit: Copy Debug Default Eq Send Sync);
        variants!(PowerUnit: Unnamed Milliwatt);
        traits!(Link: Copy Debug PartialEq Send Sync);
        fields!(Link: to cost);
        traits!(Node: Copy Debug Ord Hash Send Sync);
        members!(Node: new index);
        traits!(Objective: Copy Debug Default Eq Serialize DeserializeOwned Send Sync);
        variants!(Objective: Total Lifetime);
        traits!(Options: Clone Debug Default PartialEq Serialize DeserializeOwned Send Sync);
        fields!(Options: source kappa max_power max_range power_levels destinations power_prices
            price_unit frequency reference_loss antenna_gain margin length_unit objective two_way);
        members!(Options: with_kappa with_max_power with_max_range with_frequency
            with_reference_loss with_antenna_gain with_margin with_length_unit with_objective
            with_two_way);
        let _: fn(_, String) -> _ = Options::with_source;
        let _: fn(_, Vec<f64>) -> _ = Options::with_power_levels;
        let _: fn(_, Vec<f64>) -> _ = Options::with_power_prices;
        let _: fn(_, String) -> _ = Options::with_price_unit;
        let _: fn(_, Vec<String>) -> _ = Options::with_destinations;
        traits!(Outcome: Clone Debug PartialEq Send Sync);
        members!(Outcome: new solution total_power lower_bound gap status stop_reason);
        traits!(SolveError: StdError Send Sync);
        variants!(SolveError: TooLarge BadParameter Invalid Io Failed);
        members!(SolveError: unless_room unless_within);
        traits!(Status: Copy Debug Eq Display Send Sync);
        variants!(Status: Optimal Feasible);
        traits!(Plan: Clone Debug Send Sync);
        members!(Plan: new problem solution powers total_power hops serves deepest margin lifetime);
        traits!(PricedGroup: Copy Debug Send Sync);
        fields!(PricedGroup: member nodes price cost least_cost);
        traits!(Prices: Clone Debug Send Sync);
        members!(Prices: new each clear_within);
        let _: fn(_, _, _, _, fn(PricedGroup)) -> _ = Prices::for_each_group;
        traits!(Problem: Clone Debug Send Sync);
        members!(Problem: has_prices price length_unit priced new network options node_count nodes
            source is_destination nodes_by_proximity destinations is_broadcast cost power_needed
            range least_cost_beyond is_metric cheapest_links);
        let _: fn(_, _, _, fn(Link)) -> _ = Problem::for_each_link_within;
        traits!(ProblemError: Clone PartialEq StdError Send Sync);
        variants!(ProblemError: BadOption
            Unreachable{ids, least_power, least_range, caveat, unit, shortfall});
        traits!(Shortfall: Clone Debug PartialEq Send Sync);
        fields!(Shortfall: decibels from to);
        traits!(Accepted: Clone Debug PartialEq Send Sync);
        fields!(Accepted: solution rounded);
        members!(Accepted: note);
        traits!(Proposal: Clone Debug PartialEq Send Sync);
        members!(Proposal: from_powers from_parents with_powers check);
        traits!(Cap: Copy Debug PartialEq Send Sync);
        variants!(Cap: Power Range);
        traits!(Random: Clone Debug Send Sync);
        members!(Random: new fork unit below within chance);
        let _: fn(_, &mut [u8]) -> _ = Random::shuffle;
        traits!(Solution: Clone Debug PartialEq Send Sync);
        members!(Solution: new from_powers within_powers from_parents power parent powers parents
            children total_power);
        traits!(Unreached: Clone Debug Send Sync);
        members!(Unreached: new contains destinations_left remove cheapest_link);
        let _: fn(_, _, fn(Node, Link)) -> _ = Unreached::flood;
        let _: fn(_, _, _, fn(Link)) -> _ = Unreached::take_within;
    }
}

mod in_mpb_io {
    use super::*;
    use mpb_io::{
        AtomicFile, Decimal, Format, PowerSetting, Radio, ReadError, ReadOptions, Reading,
        Rejection, Repeats, ResultFormat, Run, SavedResult, SolutionFile, StatedPower, Verified,
        Zeros, describe_problem, describe_problem_in_full, guard_csv_text, milliwatts,
        parse_network, printable, read_network, unguard_csv_text, write_links, write_picture,
        write_positions, write_result,
    };

    fn name_the_members() {
        traits!(AtomicFile: Debug Send Sync Write);
        members!(AtomicFile: abandon_all commit);
        let _: fn(String) -> _ = AtomicFile::create;
        traits!(ReadError: Clone Eq StdError Send Sync);
        traits!(ResultFormat: Copy Debug Eq Send Sync);
        variants!(ResultFormat: Json Csv GeoJson Report Svg Png Pdf);
        members!(ResultFormat: from_path is_picture ensure_available suits);
        traits!(PowerSetting: Copy Debug PartialEq FromStr Send Sync);
        members!(PowerSetting: power apply);
        traits!(StatedPower: Copy Debug PartialEq FromStr Send Sync);
        members!(StatedPower: has_unit value);
        traits!(Radio: Clone Debug PartialEq Display Serialize DeserializeOwned Send Sync);
        members!(Radio: built_in to_json complete_input complete_options);
        let _: fn(String) -> _ = Radio::find;
        traits!(Decimal: Copy Debug Eq FromStr Serialize DeserializeOwned Send Sync);
        variants!(Decimal: Point Comma);
        members!(Decimal: NAMES);
        traits!(Format: Copy Debug Eq FromStr Serialize DeserializeOwned Send Sync);
        variants!(Format: Positions Links Matrix Json GeoJson Tsplib Dzn);
        members!(Format: NAMES);
        traits!(ReadOptions: Clone Debug Default PartialEq Serialize DeserializeOwned Send Sync);
        fields!(ReadOptions: format columns delimiter decimal encoding skip_lines zeros undirected
            sensitivity skip_unplaced repeats measured_at sheet);
        members!(ReadOptions: with_format with_delimiter with_decimal with_skip_lines with_zeros
            with_undirected with_sensitivity with_skip_unplaced with_repeats with_measured_at);
        let _: fn(_, String) -> _ = ReadOptions::with_columns;
        let _: fn(_, String) -> _ = ReadOptions::with_encoding;
        let _: fn(_, String) -> _ = ReadOptions::with_sheet;
        traits!(Reading: Clone Debug Send Sync);
        fields!(Reading: network summary notes);
        traits!(Repeats: Copy Debug Eq FromStr Serialize DeserializeOwned Send Sync);
        variants!(Repeats: Median Mean Worst Best);
        members!(Repeats: NAMES);
        traits!(Zeros: Copy Debug Eq FromStr Serialize DeserializeOwned Send Sync);
        variants!(Zeros: Free Missing);
        members!(Zeros: NAMES);
        traits!(Rejection: Clone Eq StdError Send Sync);
        members!(Rejection: unreached);
        traits!(SavedResult: Clone Debug Send Sync);
        members!(SavedResult: parse options run problem solution verify verify_options
            verify_bound);
        let _: fn(String) -> _ = SavedResult::read;
        traits!(SolutionFile: Clone Debug Send Sync);
        members!(SolutionFile: parse result solution verify);
        let _: fn(String) -> _ = SolutionFile::read;
        traits!(Verified: Clone Debug Send Sync);
        fields!(Verified: outcome notes);
        traits!(Run: Clone Debug Default PartialEq Send Sync);
        fields!(Run: network input method seed seconds);
        members!(Run: with_input with_seed with_seconds);
        let _: fn(_, String) -> _ = Run::with_network;
        let _: fn(_, String) -> _ = Run::with_method;
    }
}

mod in_mpb_heuristics {
    use super::*;
    use mpb_heuristics::{
        Hearing, LocalSearch, SearchParameters, Searcher, ShortestPaths, bip, bip_from, prune,
        prune_in_place, search, sweep, sweep_in_order, sweep_in_place,
    };

    fn name_the_members() {
        traits!(LocalSearch: Send Sync);
        members!(LocalSearch: new improve);
        traits!(SearchParameters: Clone Debug Default Send Sync);
        fields!(SearchParameters: seed work_budget start);
        members!(SearchParameters: with_seed with_work_budget with_start);
        traits!(Searcher: Send Sync);
        members!(Searcher: new local first_tree shortest_paths search);
        traits!(ShortestPaths: Send Sync);
        members!(ShortestPaths: settled radius);
    }
}

mod in_mpb_sa {
    use super::*;
    use mpb_sa::{
        ANNEALING_MAX_NODES, AnnealingMove, AnnealingParameters, AnnealingStart, COLONY_MAX_NODES,
        LocalSearch, SHRINK_MAX_NODES, SearchParameters, anneal, ant_colony, bip, cluster_merge,
        evolve, ewma, internal_nodes, mst, prune, random_tree, rbop, search, shrink, sweep,
    };

    fn name_the_members() {
        traits!(AnnealingMove: Copy Debug Default Eq FromStr Send Sync);
        variants!(AnnealingMove: Step AnyLevel);
        members!(AnnealingMove: NAMES);
        traits!(AnnealingParameters: Clone Debug Default PartialEq Send Sync);
        fields!(AnnealingParameters: perturbation_probability random_reconnection_probability
            initial_temperature cooling_interval cooling_factor final_temperature
            literal_temperatures sweep_each_iteration prune_each_iteration lowering start);
        members!(AnnealingParameters: with_perturbation_probability
            with_random_reconnection_probability with_initial_temperature with_cooling_interval
            with_cooling_factor with_final_temperature with_literal_temperatures
            with_sweep_each_iteration with_prune_each_iteration with_lowering with_start validate);
        traits!(AnnealingStart: Clone Debug Default PartialEq FromStr Send Sync);
        variants!(AnnealingStart: Bip Mst RandomTree Given);
        members!(AnnealingStart: NAMES);
    }
}

mod in_mpb_proof {
    use super::*;
    use mpb_proof::{Certificate, ProofError, check_proof, write_costs};

    fn name_the_members() {
        traits!(Certificate: Clone Debug PartialEq Send Sync);
        members!(Certificate: lower_bound);
        traits!(ProofError: Clone PartialEq StdError Send Sync);
        members!(ProofError: line);
    }
}

mod in_mpb_exact {
    use super::*;
    use mpb_exact::{
        CheckpointStatus, DEFAULT_TIME_LIMIT, EXACT_MAX_NODES, ExactParameters, PROOF_MAX_NODES,
        auto, checkpoint_status, exact, join_checkpoint, split_checkpoint,
    };

    fn name_the_members() {
        traits!(CheckpointStatus: Clone Debug PartialEq Send Sync);
        fields!(CheckpointStatus: open_cases total_power lower_bound is_part);
        traits!(ExactParameters: Clone Debug Default Send Sync);
        fields!(ExactParameters: seed start checkpoint);
        members!(ExactParameters: with_seed with_start);
        let _: fn(_, PathBuf) -> _ = ExactParameters::with_checkpoint;
    }
}

mod in_mpb_mip {
    use super::*;
    use mpb_mip::{
        DEFAULT_TIME_LIMIT, EXACT_MAX_NODES, EXPORT_MAX_NODES, ExactParameters, ExportParameters,
        Exported, Formulation, MIP_MAX_NODES, MipParameters, ModelFormat, auto, ensure_available,
        exact, export, export_with, mip, wait_for_highs,
    };

    fn name_the_members() {
        traits!(ExportParameters: Clone Debug Default PartialEq Send Sync);
        fields!(ExportParameters: formulation cuts scales);
        members!(ExportParameters: with_formulation with_cuts with_scales);
        traits!(Exported: Copy Debug PartialEq Send Sync);
        members!(Exported: unit notes);
        traits!(ModelFormat: Copy Debug Eq Send Sync);
        variants!(ModelFormat: Mps Lp);
        members!(ModelFormat: of_path);
        traits!(Formulation: Copy Debug Default Eq FromStr Send Sync);
        variants!(Formulation: Incremental Flow Ordering);
        members!(Formulation: NAMES);
        traits!(MipParameters: Clone Debug Default PartialEq Send Sync);
        fields!(MipParameters: seed start formulation cuts relaxation);
        members!(MipParameters: with_seed with_start with_formulation with_cuts with_relaxation);
    }
}

mod in_mpb {
    use super::*;
    use mpb::{
        Accepted, AnnealingMove, AnnealingParameters, AnnealingStart, AtomicFile, Benchmark, Cap,
        CheckpointStatus, Control, DEFAULT_SEED, Decimal, EXACT_MAX_NODES, Error, Excess,
        ExportParameters, Exported, Feature, Format, Formulation, Instance, Layout, LengthUnit,
        Link, Method, ModelFormat, Network, NetworkError, Node, OPTIMALITY_TOLERANCE, Objective,
        Options, Outcome, PROOF_MAX_NODES, Plan, Positions, PowerSetting, PowerUnit, Problem,
        ProblemError, Progress, ProofError, Proposal, Radio, ReadError, ReadOptions, Reading,
        Rejection, Repeats, ResultFormat, Run, SavedResult, Settings, Shortfall, Solution,
        SolutionFile, SolveError, Solved, Solver, StatedPower, Status, StopReason, UnknownMethod,
        Verified, Violation, Zeros, check, checkpoint_status, critical_relays, describe_problem,
        describe_problem_in_full, export, export_with, generate, join_checkpoint, milliwatts,
        parse_network, printable, read, read_network, split_checkpoint, verify, wait_for_highs,
        write_costs, write_links, write_positions,
    };

    fn name_the_members() {
        traits!(Benchmark: Clone Debug PartialEq DeserializeOwned Send Sync);
        members!(Benchmark: BOUND_LIMIT solution reprove all of name side network total_power
            lower_bound is_proved);
        traits!(Error: StdError Send Sync);
        variants!(Error: Read Network Problem Method Solve Rejected Proof Io);
        traits!(Excess: Clone Debug PartialEq Display Send Sync);
        members!(Excess: best_known best_bound optimum at_least at_most);
        traits!(Instance: Clone Debug Send Sync);
        members!(Instance: new problem notes);
        let _: fn(String, _, _) -> _ = Instance::read;
        let _: fn(_, String, _) -> _ = Instance::with_file;
        traits!(Method: Clone Debug Default Eq Display FromStr Send Sync);
        members!(Method: honours names_honouring default_time_limit ensure_available solve);
        traits!(UnknownMethod: Clone Eq StdError Send Sync);
        traits!(Feature: Copy Debug Eq Send Sync);
        variants!(Feature: Start Proof WorkBudget Formulation Annealing Checkpoint);
        members!(Feature: require);
        traits!(Settings: Clone Debug Default PartialEq Send Sync);
        fields!(Settings: seed start checkpoint work_budget formulation cuts relaxation annealing);
        members!(Settings: with_seed with_start with_work_budget with_formulation with_cuts
            with_relaxation with_annealing);
        let _: fn(_, PathBuf) -> _ = Settings::with_checkpoint;
        traits!(Solved: Clone Debug Send Sync);
        members!(Solved: from_saved from_file from_proposal notes problem outcome plan run
            ensure_made_with write_untitled write_to);
        let _: fn(_, Empty) -> _ = Solved::verify_proof;
        let _: fn(_, Empty) -> _ = Solved::with_proof;
        let _: fn(_, String) -> _ = Solved::write;
        traits!(Solver: Clone Debug Default Send Sync);
        members!(Solver: with_settings with_control with_time_limit with_clock_start new solve
            solve_with_proof excess);
        let _: fn(_, Vec<ResultFormat>) -> _ = Solver::with_outputs;
    }
}

mod in_mpb_bench {
    use super::*;
    use mpb_bench::{
        BenchError, Feature, Method, PaperExperiments, Program, Report, Run, Settings, Shard,
        Study, StudyProgress, UnknownMethod, merge, read_runs, summarise, summarise_file,
    };

    fn name_the_members() {
        traits!(BenchError: StdError Send Sync);
        variants!(BenchError: BadInput Io);
        traits!(PaperExperiments: Clone Debug PartialEq Send Sync);
        fields!(PaperExperiments: sizes networks mip_networks mip_limit small_optimum_limit
            medium_optimum_limit large_optimum_limit);
        members!(PaperExperiments: full quick reproving study report);
        traits!(Program: Clone Debug Eq FromStr Send Sync);
        members!(Program: label);
        let _: fn(Vec<String>) -> _ = Program::new;
        traits!(Report: Debug Display Send Sync);
        members!(Report: csv latex);
        let _: fn(_, String) -> _ = Report::write_to;
        traits!(Run: Clone Debug Default PartialEq Serialize DeserializeOwned Send Sync);
        fields!(Run: network nodes method seed status total_power lower_bound optimum excess seconds
            stop_reason best_known best_bound optimum_limit error version layout kappa destinations
            reference);
        traits!(Shard: Copy Debug Default Eq Display FromStr Send Sync);
        traits!(Study: Clone Debug Default Send Sync);
        fields!(Study: seeds time_limit optimum_limit shard keep sensitivity kappas
            destination_counts uses_benchmark_set retries_failures);
        members!(Study: add_problem add_network add_method add_variant add_program);
        let _: fn(_, String, _, fn(StudyProgress)) -> _ = Study::run;
        let _: fn(_, _, _, _, Vec<u64>, _) -> _ = Study::add_generated;
        let _: fn(_, _, fn(&Problem, u64, &Control) -> Result<Solution, SolveError>) -> _ =
            Study::add_heuristic;
        let _: fn(_, _, fn(&Problem, u64, &Control) -> Result<Solution, SolveError>) -> _ =
            Study::add_serial_heuristic;
        traits!(StudyProgress: Copy Debug PartialEq Send Sync);
        fields!(StudyProgress: runs_done runs steps_left time_left);
    }
}
