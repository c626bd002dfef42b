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
