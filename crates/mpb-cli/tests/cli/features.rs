//! What a build without its default features says and does.

use crate::Scratch;

#[test]
fn a_missing_feature_is_named_with_its_remedy_before_any_work() {
    let scratch = Scratch::new();
    let help = scratch.succeed("mpb --help").out;
    for (is_built, feature, arguments) in [
        (cfg!(feature = "highs"), "highs", "solve line.csv --method mip"),
        (cfg!(feature = "highs"), "highs", "bench run line.csv --methods bip,mip --out runs.csv"),
        (cfg!(feature = "plot"), "plot", "solve line.csv --plot tree.svg"),
    ] {
        let missing = help.split_once("Built without:").map_or("", |(_, list)| list);
        assert_eq!(missing.contains(feature), !is_built, "{help}");
        if is_built {
            scratch.succeed(&format!("mpb {arguments}"));
        } else {
            scratch.expect(&format!("mpb {arguments}"), 2, &format!("--features {feature}"));
            assert_eq!(scratch.succeed("ls -A").out, "line.csv\n");
        }
    }
    scratch.succeed("mpb solve line.csv --proof p; mpb export line.csv --out model.lp");
}
