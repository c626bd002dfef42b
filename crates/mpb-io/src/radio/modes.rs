//! The modes of the built-in LoRa radios. A slower mode hears weaker signals.

/// Modes whose sensitivities come from one source.
pub(super) struct Modes {
    radios: &'static [&'static str],
    /// Each mode's name, and its sensitivity in dBm.
    pub(super) sensitivities: &'static [(&'static str, f64)],
    pub(super) source: &'static str,
}

static MODES: [Modes; 3] = [
    Modes {
        radios: &["sx1276", "sx1276-pa-boost"],
        sensitivities: &[
            ("SF7", -123.0),
            ("SF8", -126.0),
            ("SF9", -129.0),
            ("SF10", -132.0),
            ("SF11", -133.0),
            ("SF12", -136.0),
        ],
        source: "Semtech's SX1276/77/78/79 datasheet, at 125 kHz",
    },
    Modes {
        radios: &["sx1262"],
        sensitivities: &[("SF7", -124.0), ("SF12", -137.0)],
        source: "Semtech's SX1261/2 datasheet, at 125 kHz",
    },
    Modes {
        radios: &["sx1276", "sx1276-pa-boost", "sx1262"],
        sensitivities: &[
            ("ShortFast", -121.5),
            ("MediumFast", -126.5),
            ("LongFast", -131.5),
            ("LongSlow", -137.0),
        ],
        source: "Meshtastic's presets, as calculated in Meshtasticator's lib/config.py",
    },
];

/// The modes of the built-in radio of this name.
pub(super) fn of(radio: &str) -> impl Iterator<Item = &'static Modes> {
    MODES.iter().filter(move |modes| modes.radios.contains(&radio))
}

/// The chip and the mode of a name such as `sx1262:LongFast`.
pub(super) fn split(name: &str) -> (&str, Option<&str>) {
    match name.split_once(':') {
        Some((chip, mode)) => (chip, Some(mode)),
        None => (name, None),
    }
}

/// The mode that the radio of this name works in, if that is known.
pub(super) fn in_use(name: &str) -> Option<&str> {
    let (chip, mode) = split(name);
    mode.or_else(|| of(chip).next().map(|_| "SF7"))
}
