//! `generate` gives the networks of the first release, bit for bit.

use mpb_core::{Layout, Positions, generate};

#[test]
fn a_seed_gives_the_network_that_it_always_has() {
    for (layout, nodes, seed, digest) in [
        (Layout::Uniform, 1, 1, 0x0a4a05b3d1fa410a),
        (Layout::Uniform, 25, 1, 0xf312d7d53b03a61b),
        (Layout::Uniform, 1000, u64::MAX, 0x4e3c8660c40ed4e6),
        (Layout::Clustered, 1, 1, 0x732ab7d906092c74),
        (Layout::Clustered, 25, 1, 0xef9850e2e6a9c499),
        (Layout::Clustered, 1000, u64::MAX, 0xd0e1a1468e8ba173),
        (Layout::Lattice, 1, 1, 0xc19eaa09462a2f45),
        (Layout::Lattice, 25, 1, 0x5a38c3eacaa89440),
        (Layout::Lattice, 1000, u64::MAX, 0x10bb58feac06e672),
    ] {
        let network = generate(layout, nodes, 5.0, seed).unwrap();
        let Some(Positions::Planar(points)) = network.positions() else { panic!("not planar") };
        let mix = |digest: u64, value: &f64| {
            (digest ^ value.to_bits()).wrapping_mul(0x100_0000_01b3).rotate_left(31)
        };
        let actual = points.iter().flatten().fold(0xcbf2_9ce4_8422_2325, mix);
        assert_eq!(actual, digest, "{layout:?}, {nodes} nodes, seed {seed}");
    }
}

fn whole_points(layout: Layout, nodes: usize, side: f64) -> Vec<[f64; 2]> {
    let network = mpb_core::generate_integer(layout, nodes, side, 1).unwrap();
    let Some(Positions::Planar(points)) = network.positions() else { panic!("not planar") };
    points.clone()
}

#[test]
fn whole_coordinates_fill_their_grid_without_a_repeat() {
    for layout in [Layout::Uniform, Layout::Clustered, Layout::Lattice] {
        for (nodes, side) in [(1, 1.0), (36, 5.0), (50, 1000.0), (2_000, 50.0)] {
            let mut points = whole_points(layout, nodes, side);
            let is_on_grid = |value: &f64| value.fract() == 0.0 && (0.0..=side).contains(value);
            assert!(points.iter().flatten().all(is_on_grid), "{layout} {nodes}");
            points.sort_by(|a, b| a.partial_cmp(b).unwrap());
            points.dedup();
            assert_eq!(points.len(), nodes, "{layout}");
        }
        assert!(mpb_core::generate_integer(layout, 37, 5.0, 1).is_err());
        assert!(mpb_core::generate_integer(layout, 3, 5.5, 1).is_err());
    }
}

#[test]
fn a_seed_gives_the_whole_coordinates_that_it_always_has() {
    for (layout, last_two) in [
        (Layout::Uniform, [[1.0, 1.0], [2.0, 0.0]]),
        (Layout::Clustered, [[6.0, 3.0], [5.0, 2.0]]),
        (Layout::Lattice, [[4.0, 4.0], [5.0, 4.0]]),
    ] {
        assert_eq!(whole_points(layout, 30, 6.0)[28..], last_two, "{layout}");
    }
}
