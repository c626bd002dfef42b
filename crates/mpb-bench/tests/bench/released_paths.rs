//! Every item of the first release, at its path then. Building this file is the test.
#![allow(unused_imports, reason = "naming an item shows that it is still there")]

mod core {
    use mpb_core::{
        Cap, Control, Layout, Level, Levels, Link, Network, NetworkError, Node,
        OPTIMALITY_TOLERANCE, Options, Outcome, Positions, PowerUnit, Problem, ProblemError,
        Progress, Random, Solution, SolveError, Status, StopReason, Unreached, Violation, check,
        generate,
    };
}

mod io {
    use mpb_io::{
        AtomicFile, Decimal, Format, ReadError, ReadOptions, Reading, Rejection, ResultFormat, Run,
        SavedResult, Zeros, describe_problem, guard_csv_text, milliwatts, parse_network,
        read_network, unguard_csv_text, write_positions, write_result,
    };
}

mod sa {
    use mpb_sa::{
        ANNEALING_MAX_NODES, AnnealingParameters, AnnealingStart, COLONY_MAX_NODES, LocalSearch,
        SHRINK_MAX_NODES, SearchParameters, anneal, ant_colony, bip, cluster_merge, mst,
        random_tree, search, shrink, sweep,
    };
}

mod proof {
    use mpb_proof::{Certificate, ProofError, check_proof};
}

mod mip {
    use mpb_mip::{
        DEFAULT_TIME_LIMIT, EXACT_MAX_NODES, EXPORT_MAX_NODES, ExactParameters, MIP_MAX_NODES,
        MipParameters, ModelFormat, auto, exact, export, mip,
    };
}

mod bench {
    use mpb_bench::{
        BenchError, Feature, Method, PaperExperiments, Report, Run, Settings, Shard, Study,
        StudyProgress, UnknownMethod, merge, read_runs, summarise,
    };
}
