//! The options that a user has given to a front end, and what they make of a network.

use crate::error::Error;
use crate::instance::Instance;
use crate::method::{Method, require_setting};
use crate::settings::Settings;
use mpb_core::{
    Definition, Kind, Message, Network, OptionSet, Options, PROBLEM_OPTIONS, Problem, ProblemError,
    RADIO_OPTIONS, Words, message, option, options,
};
use mpb_io::{
    Edition, PowerSetting, Radio, ReadOptions, Reading, Rejection, Setup, SolutionFile,
    StatedPower, check_figures, check_slips, could_be_dbm, meshtastic, read_ids,
};
use std::path::{Path, PathBuf};

/// The options that a command or a function takes together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
#[doc(hidden)]
pub enum Group {
    Problem,
    Reading,
    Method,
}

impl Group {
    pub fn definitions(self) -> Vec<&'static Definition> {
        match self {
            Self::Problem => Indirect::definitions().chain(Options::definitions()).collect(),
            Self::Reading => ReadOptions::definitions().collect(),
            Self::Method => Settings::all_definitions().collect(),
        }
    }
}

options! {
    /// The options that become [`Options`] only once a file is read, or the network is known.
    #[derive(Clone, Debug)]
    struct Indirect => { heading: PROBLEM_OPTIONS } {
        /// No node transmits above this power. For links in dB it is in mW, or as in 0dBm.
        pub max_power: Option<StatedPower> => { value: "P" },
        /// The only powers that the radios have, perhaps each with a price to minimise, such as its
        /// supply current: -25dBm:8.5,0dBm:17.4.
        pub power_levels: Option<Vec<PowerSetting>> => { value: "P,P,.." },
        /// Reach only the nodes in this file, which has an id on each line.
        pub destinations_file: Option<PathBuf> => { value: "FILE" },
        /// Take the frequency, sensitivity, settings and currents from a radio that `mpb radios`
        /// lists, or from a file. Other options override it. A mode may follow the name, as in
        /// sx1262:LongFast.
        pub radio: Option<PathBuf> => { value: "NAME|FILE", heading: RADIO_OPTIONS },
    }
}

/// In dB. Real links differ so much from any model that a plan with no margin seldom works.
const DEFAULT_MARGIN: f64 = 10.0;

/// Each pair says one thing in two ways.
const ALTERNATIVES: [[&str; 2]; 2] =
    [["max_power", "max_range"], ["destinations", "destinations_file"]];

/// The options that a user has given, with the files that they name already read.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct Given {
    words: Words,
    input: ReadOptions,
    options: Options,
    indirect: Indirect,
    radio: Option<Radio>,
}

impl Given {
    pub fn parse(words: Words) -> Result<Self, Error> {
        for [one, other] in ALTERNATIVES {
            if words.contains_key(one) && words.contains_key(other) {
                return Err(bad(message!("give {} or {}, not both", option(one), option(other))));
            }
        }
        let mut input = ReadOptions::parse(&words).map_err(bad)?;
        let mut options = Options::parse(&words).map_err(bad)?;
        let indirect = Indirect::parse(&words).map_err(bad)?;
        if let Some(path) = &indirect.destinations_file {
            options.destinations = Some(read_ids(path)?);
        }
        let radio = indirect.radio.as_ref().map(Radio::find).transpose()?;
        if let Some(radio) = &radio {
            radio.complete_input(&mut input);
        }
        input.setup = Setup::of(radio.as_ref(), &options);
        Ok(Self { words, input, options, indirect, radio })
    }

    /// The settings, unless they are nonsense or none of `methods` takes one. They replace those of
    /// `common`, which need not suit these methods.
    pub fn settings(&self, common: &Self, methods: &[Method]) -> Result<Settings, Error> {
        let own = Settings::parse_all(&self.words).map_err(bad)?;
        // A switch that is given its default asks for nothing.
        let is_asked = |setting: &&Definition| {
            setting.kind != Kind::Switch && self.words.contains_key(setting.name)
        };
        for setting in Settings::all_definitions().filter(is_asked).chain(own.all_changed()) {
            require_setting(setting, methods)?;
        }
        for method in methods {
            method.ensure_available()?;
        }
        let words = common.words.clone().into_iter().chain(self.words.clone()).collect();
        Settings::parse_all(&words).map_err(bad)
    }

    /// How to read a network's file.
    pub fn input(&self) -> &ReadOptions {
        &self.input
    }

    /// How to read the file at `network`, to check `solution` against it.
    pub fn input_for(&self, network: &Path, solution: &SolutionFile) -> ReadOptions {
        match solution.result() {
            Some(saved) => saved.input_for(network, &self.input),
            None => self.input.clone(),
        }
    }

    /// The other files that the options name.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let Indirect { radio, destinations_file, .. } = &self.indirect;
        let links = self.input.links.iter().map(Path::new);
        links.chain(radio.as_deref()).chain(destinations_file.as_deref())
    }

    /// The problem's options for the network of `reading`. That gets the sensitivity if it was read
    /// without, and its notes become those on the options.
    pub fn options_for(&self, reading: &mut Reading) -> Result<Options, Error> {
        let sensitivity = if self.words.contains_key("sensitivity") {
            self.input.sensitivity
        } else {
            reading.input.sensitivity.or(self.input.sensitivity)
        };
        let is_read_for_it = sensitivity == reading.input.sensitivity
            && (self.input.setup.is_none() || self.input.setup == reading.input.setup);
        set_sensitivity(reading, sensitivity)?;
        if !is_read_for_it {
            self.fit_radio(reading).map_err(bad)?;
        }
        let Reading { network, notes, input, .. } = reading;
        let mut options = self.options.clone();
        *notes = self.add_radio(&mut options, network, self.radio.as_ref())?;
        if options.is_in_milliwatts(network) {
            let has_own_radio = |node| network.equipment(node).transmitter.is_some();
            if self.input.setup.is_some() || network.nodes().any(has_own_radio) {
                options.margin.get_or_insert(DEFAULT_MARGIN);
            }
            self.refuse_bare_powers().map_err(bad)?;
            check_figures(network, &options).map_err(bad)?;
            meshtastic::apply(input.setup.as_ref(), network, &mut options).map_err(bad)?;
        }
        notes.extend(options.notes(network));
        reading.files.extend(self.files().map(Path::to_owned));
        Ok(options)
    }

    /// Does for a network that was made with no radio in mind what reading it for one does.
    fn fit_radio(&self, reading: &mut Reading) -> Result<(), Message> {
        if let Some(setup) = &self.input.setup {
            reading.network = setup.tune(&reading.network)?;
            reading.input.setup = Some(setup.clone());
        }
        reading.input.as_is |= self.input.as_is;
        check_slips(&reading.network, &reading.input)
    }

    /// Beside a radio, whose settings are in dBm, a power such as 14 may be meant so too.
    fn refuse_bare_powers(&self) -> Result<(), Message> {
        let Indirect { max_power, power_levels, .. } = &self.indirect;
        let levels = power_levels.iter().flatten().map(|setting| setting.power()).collect();
        for (name, powers) in [("max_power", Vec::from_iter(*max_power)), ("power_levels", levels)]
        {
            if self.radio.is_some() && could_be_dbm(powers.iter().filter_map(|it| it.bare())) {
                return Err(message!("{} needs a unit, as in 14dBm or 25mW", option(name)));
            }
        }
        Ok(())
    }

    /// Gives `options` the cap, the levels and the radio's figures, in the unit of `network`. It
    /// says how they were taken.
    fn add_radio(
        &self,
        options: &mut Options,
        network: &Network,
        radio: Option<&Radio>,
    ) -> Result<Vec<Message>, Error> {
        let Indirect { max_power, power_levels, .. } = &self.indirect;
        let is_in_milliwatts = options.is_in_milliwatts(network);
        options.max_power = max_power.map(|power| power.value(is_in_milliwatts)).transpose()?;
        if let Some(settings) = power_levels {
            PowerSetting::apply(settings, options, is_in_milliwatts)?;
        }
        let mut notes = Vec::new();
        let levels = power_levels.iter().flatten().map(|setting| setting.power());
        if is_in_milliwatts && levels.chain(*max_power).any(|power| power.bare().is_some()) {
            let note = "a power with no unit is taken as milliwatts";
            notes.push(note.into());
        }
        if self.radio.is_some() && power_levels.is_some() && options.power_prices.is_none() {
            notes.push(message!(
                "{} replaces the radio's settings and gives no prices, so power is minimised",
                option("power_levels")
            ));
        }
        if let Some(radio) = radio {
            radio.complete_options(options, network.costs_follow_distance());
        }
        Ok(notes)
    }

    /// The problem that the options make of the network of `reading`.
    pub fn instance(&self, mut reading: Reading) -> Result<Instance, Error> {
        let options = self.options_for(&mut reading)?;
        Instance::of_reading(reading, |network| Ok(Problem::new(network, &options)?))
    }

    /// The problem that `solution` claims to solve. A whole result says so itself, and must have
    /// been made with all that is given.
    pub fn instance_for(
        &self,
        mut reading: Reading,
        solution: &SolutionFile,
    ) -> Result<Instance, Error> {
        let Some(saved) = solution.result() else { return self.instance(reading) };
        set_sensitivity(&mut reading, saved.run().input.sensitivity)?;
        reading.notes = saved.notes_on(&reading.network);
        reading.files.extend(self.files().map(Path::to_owned));
        let instance = Instance::of_reading(reading, |network| {
            Ok(saved.problem(network).map_err(Rejection::new)?)
        })?;

        let problem = instance.problem();
        let mut wanted = self.options.clone();
        let mut radio = self.radio.clone();
        if saved.run().input.edition == Edition::First {
            radio = radio.map(Radio::as_it_was);
        }
        self.add_radio(&mut wanted, problem.network(), radio.as_ref())?;
        let is_given = |name: &str| self.words.contains_key(name);
        saved.verify_options(problem, &wanted, &self.input, is_given)?;
        Ok(instance)
    }
}

/// Gives a network that is already read the sensitivity `dbm`, if there is one.
fn set_sensitivity(reading: &mut Reading, dbm: Option<f64>) -> Result<(), Error> {
    let Some(dbm) = dbm.filter(|_| dbm != reading.input.sensitivity) else { return Ok(()) };
    if !reading.network.costs_follow_distance() {
        return Err(bad("the sensitivity of links in dB is set when they are read".into()));
    }
    reading.network = reading.network.clone().with_sensitivity(dbm);
    reading.input.sensitivity = Some(dbm);
    Ok(())
}

fn bad(cause: Message) -> Error {
    ProblemError::BadOption(cause).into()
}
