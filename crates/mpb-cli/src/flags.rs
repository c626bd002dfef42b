//! The flags that the libraries define, and the parsers that the commands' own flags share.

use crate::failure::Failure;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use mpb::{Choice, Definition, Given, Group, Kind, Words};
use std::marker::PhantomData;
use std::time::Duration;

/// Some groups of options, as a type.
pub(crate) trait Groups {
    const ALL: &[Group];
}

/// What problem to make of which file.
pub(crate) struct OfProblem;
/// What only some methods take.
#[derive(Clone)]
pub(crate) struct OfMethod;
pub(crate) struct OfBoth;

impl Groups for OfProblem {
    const ALL: &[Group] = &[Group::Problem, Group::Reading];
}

impl Groups for OfMethod {
    const ALL: &[Group] = &[Group::Method];
}

impl Groups for OfBoth {
    const ALL: &[Group] = &[Group::Problem, Group::Reading, Group::Method];
}

/// A flag for each option of the groups `G`, and the words that those were given.
#[derive(Clone)]
pub(crate) struct Flags<G> {
    pub(crate) words: Words,
    groups: PhantomData<G>,
}

impl<G> Flags<G> {
    pub(crate) fn given(&self) -> Result<Given, Failure> {
        Ok(Given::parse(self.words.clone())?)
    }
}

pub(crate) fn definitions<G: Groups>() -> impl Iterator<Item = &'static Definition> {
    G::ALL.iter().flat_map(|group| group.definitions())
}

impl<G: Groups> Args for Flags<G> {
    fn augment_args(command: Command) -> Command {
        command.args(definitions::<G>().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<G: Groups> FromArgMatches for Flags<G> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut words = Words::new();
        for Definition { name, kind, .. } in definitions::<G>() {
            let Some(given) = matches.get_many::<String>(name) else { continue };
            let tidy = |word: &String| match kind {
                Kind::List => word.trim().to_owned(),
                _ => word.clone(),
            };
            words.insert((*name).to_owned(), given.map(tidy).collect());
        }
        Ok(Self { words, groups: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.words.extend(Self::from_arg_matches(matches)?.words);
        Ok(())
    }
}

fn flag(option: &'static Definition) -> Arg {
    let name = option.name.replace('_', "-");
    let flag = Arg::new(option.name).long(&name).action(ArgAction::Set).help(option.full_help());
    let flag = flag.help_heading(option.heading).value_name(option.value_name());
    match &option.kind {
        Kind::Switch if option.is_on_by_default() => {
            let help = format!("Turn off: {}", option.full_help());
            flag.long(format!("no-{name}")).help(help).num_args(0).default_missing_value("false")
        }
        Kind::Switch => flag.num_args(0).default_missing_value("true"),
        Kind::Choice(names) => flag.value_parser(PossibleValuesParser::new(names)),
        // A value may begin as a flag does, as in -10dBm.
        Kind::List => flag.action(ArgAction::Append).value_delimiter(',').allow_hyphen_values(true),
        Kind::Whole | Kind::Number | Kind::Text => flag.allow_hyphen_values(true),
    }
}

pub(crate) fn one_of<T>() -> impl TypedValueParser<Value = T>
where
    T: Choice + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(T::names()).try_map(|name| mpb::parse_choice(&name))
}

/// Parses a time limit.
pub(crate) fn seconds(text: &str) -> Result<Duration, mpb::SolveError> {
    mpb::time_limit(text.parse().unwrap_or(f64::NAN))
}
