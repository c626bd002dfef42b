//! Seeded mutations of a file of each kind. `MPB_FUZZ_ROUNDS` makes the run longer.

use crate::results::written;
use crate::{finding, formats, gzip, packed, with};
use mpb_core::{Node, Options, Problem, Random};
use mpb_io::{
    Format, ReadOptions, Repeats, ResultFormat, SavedResult, SolutionFile, parse_network,
};
use mpb_testkit::reaches_every_destination;
use serde_json::json;
use strum::VariantNames;

const FILES: [&str; 16] = [
    "Title\nid,x,y,max_range\n,m,m,m\n\"a\",1.5,2,9\n# note\nb,3,4,\n",
    "1;1,5;2\n2;1.003,5;4\n3;0;0\n",
    "# id x y z\n0 1 2 3\n1 4 5 6\n",
    "name\tlat\tlon\nä\t47\t8\nb\t-33\t151\n",
    "from,to,cost,max_power\na,b,1,5\nb,c,2,\nc,a,0,1\n",
    "from to gain_db\n0 1 -80\n1 0 -90\n",
    ",a,b,c\na,0,5,\nb,6,0,2\nc,7,1,0\n",
    "0 1 2 3\n1 0 4 5\n7 4 0 6\n3 5 6 0\n",
    "numberNodes=2;\ninitialNode=2; % c\nlinkCosts = [|\n0,1,|\n2,0|];\n",
    "DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 38.24 20.42\n2 39.57 26.15\nDEPOT_SECTION\n2\nEOF\n",
    "DIMENSION: 3\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2\n3\n",
    r#"[{"id":"a","pos":[1,2]},{"id":"b","x":"3","y":4,"more":{"z":null}}]"#,
    r#"{"nodes":[{"id":0},1],"links":[{"source":0,"target":1,"weight":4}],"source":0}"#,
    r#"[["","a","b"],["a",0,1],["b",2,0]]"#,
    r#"{"x":[1,2],"y":[3,4]}"#,
    r#"{"features":[{"id":1,"properties":{"name":"a"},"geometry":{"type":"MultiPoint","coordinates":[[8,47],[9,48]]}}]}"#,
];

const FROM_THE_FIELD: [&str; 5] = [
    "from,to,rssi,snr,hops,tx_power\na,b,-90,-3,0,14\nb,^all,127,2,1,14\nb.,a,-80,,0,14\n",
    "WKT,x,y,crs,Battery (V)\nPOINT (1 2),1,2,EPSG:2263,3.7\nPOINT (3 4),3,5,,4\n",
    "lat,lon\n47,8\n47.1,8\n47,8\n47,8.1\n8,47\n",
    r#"{"crs":"+proj=utm +units=ft","rows":[{"at":{"type":"Point","coordinates":[8,47]}}]}"#,
    r#"{"costs":[0,1,2,0]}"#,
];

const PIECES: &str = ",~;~\t~ ~\n~\r~\"~#~%~/*~|~[~]~{~}~:~=~-~.~(~0~1~2~-1~1e308~1e-320~1e150~nan~inf~\
                      18446744073709551615~é~\u{a0}~\u{feff}~\0~x~id~null~EOF~<~>~</~&~'~)~°~N~W~POINT~$~\\~\"\"~[]~{}";

fn mutate(file: &[u8], random: &mut Random) -> Vec<u8> {
    let mut bytes = file.to_vec();
    let pieces = PIECES.split('~').collect::<Vec<_>>();
    for _ in 0..=random.below(4) {
        let start = random.below(bytes.len() + 1);
        let span = if random.chance(0.8) { 3 } else { 40 };
        let end = (start + random.below(span)).min(bytes.len());
        let other = FILES[random.below(FILES.len())].as_bytes();
        let replacement = match random.below(8) {
            0 => Vec::new(),
            1 => vec![random.below(256) as u8],
            2 => bytes[start..end].repeat(2),
            3 => other[random.below(other.len())..].iter().copied().take(12).collect(),
            _ => pieces[random.below(pieces.len())].into(),
        };
        bytes.splice(start..end, replacement);
    }
    bytes
}

/// A damaged file. In a packed one, the damage is within or without.
fn some_file(random: &mut Random) -> Vec<u8> {
    let foreign = finding::FOREIGN.map(|(file, _)| file);
    let lists: [&[&str]; 10] = [
        &finding::SITES,
        &finding::LINKS,
        &foreign,
        &FROM_THE_FIELD,
        &FILES,
        &FILES,
        &formats::IN_THE_PLANE,
        &formats::ON_THE_EARTH,
        &formats::AS_LINKS,
        &formats::IN_DECIBELS,
    ];
    let list = lists[random.below(lists.len())];
    let file = list[random.below(list.len())].as_bytes();
    let sheet = packed::worksheet(&packed::SURVEY);
    match random.below(100) {
        0 => mutate(&gzip(file), random),
        1 => mutate(&packed::xlsx([sheet.as_bytes(), b"<worksheet/>"]), random),
        2 => packed::xlsx([
            &mutate(sheet.as_bytes(), random),
            b"<worksheet><sheetData/></worksheet>",
        ]),
        3 => packed::zipped(&[(
            "content.xml",
            &mutate(packed::spreadsheet(packed::ODS_ROWS).as_bytes(), random),
        )]),
        _ => mutate(file, random),
    }
}

fn some_options(random: &mut Random) -> ReadOptions {
    let lists = [
        "id,x,y",
        "from,to,cost",
        "x=2",
        "id=",
        "lat=1,lon=2,id=name",
        "from=1,to=2",
        "x=,y=",
        "loss=3",
    ];
    with(|options| match random.below(16) {
        0 | 1 => {
            options.format = Format::VARIANTS[random.below(Format::VARIANTS.len())].parse().ok()
        }
        2 | 3 => options.columns = Some(lists[random.below(lists.len())].to_owned()),
        4 => options.delimiter = Some([',', ' ', '"', '\n', 'é', '#'][random.below(6)]),
        5 => options.sensitivity = Some(-95.0),
        6 => options.undirected = true,
        8 => options.skip_unplaced = true,
        9 => (options.repeats, options.sensitivity) = (Some(Repeats::Median), Some(-95.0)),
        7 => options.skip_lines = random.below(4),
        _ => {}
    })
}

#[test]
fn a_damaged_file_is_refused_by_name_or_gives_a_result_that_verifies() {
    let rounds = std::env::var("MPB_FUZZ_ROUNDS").map_or(10_000, |rounds| rounds.parse().unwrap());
    let mut solved = 0;
    for seed in 0..rounds {
        let random = &mut Random::new(seed);
        let file = some_file(random);
        let options = some_options(random);
        let trial = std::panic::catch_unwind(|| try_file(&file, &options, &mut random.clone()));
        let shown = String::from_utf8_lossy(&file);
        solved += u64::from(trial.unwrap_or_else(|_| panic!("seed {seed}: {shown:?} {options:?}")));
    }
    assert!(solved > rounds / 20, "the mutations leave too few files readable: {solved}");
}

fn try_file(file: &[u8], options: &ReadOptions, random: &mut Random) -> bool {
    let network = match parse_network("file", file, options) {
        Ok(reading) => reading.network,
        Err(error) => {
            assert!(error.to_string().starts_with("file") && !error.to_string().contains('\n'));
            return false;
        }
    };
    let Ok(problem) = Problem::new(network, &Options::default()) else { return false };
    for format in [ResultFormat::Csv, ResultFormat::Report, ResultFormat::Svg] {
        assert!(!written(format, &problem).is_empty());
    }
    let result = written(ResultFormat::Json, &problem);
    SavedResult::parse("result", &result).unwrap().verify(&problem).unwrap();
    // A damaged result may be refused or not, but must not panic.
    _ = SavedResult::parse("result", &mutate(&result, random)).map(|saved| saved.verify(&problem));
    let table = written(ResultFormat::Csv, &problem);
    let check = |bytes: &[u8]| SolutionFile::parse("s", bytes).ok()?.verify(&problem).ok();
    assert!(check(&table).is_some());
    let list = json!({"powers": mpb_heuristics::bip(&problem).costs()}).to_string().into_bytes();
    for verified in [table, result, list].iter().filter_map(|bytes| check(&mutate(bytes, random))) {
        assert!(reaches_every_destination(&problem, verified.outcome.solution().costs()));
    }

    // With one power changed and the figures made to agree, only feasibility is left to judge by.
    let honest = mpb_heuristics::bip(&problem);
    let mut powers = honest.costs().to_vec();
    powers[random.below(problem.node_count())] *= 2.0 * random.unit();
    let id = |node| problem.network().id(node);
    let total = powers.iter().sum::<f64>();
    let entry = |node: Node| json!({"id": id(node), "power": powers[node], "parent": honest.parent(node).map(id)});
    let nodes: Vec<_> = problem.nodes().map(entry).collect();
    let forged = json!({"format": 1, "status": "feasible", "total_power": total, "nodes": nodes});
    let verdict =
        SavedResult::parse("result", forged.to_string().as_bytes()).unwrap().verify(&problem);
    assert!(verdict.is_err() || reaches_every_destination(&problem, &powers));
    // More power is at fault only above a cap.
    let is_lowered = powers.iter().zip(honest.costs()).any(|(forged, own)| forged < own);
    let has_cap = problem.nodes().any(|node| problem.network().cap(node).is_some());
    assert!(verdict.is_ok() || is_lowered || has_cap);
    true
}
