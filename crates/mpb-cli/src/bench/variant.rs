//! `--variant`: a method with a label, flags and a time limit of its own.

use crate::Failure;
use crate::flags::{self, Flags, OfMethod};
use clap::Parser;
use mpb::{Given, Method};
use mpb_bench::Study;
use std::str::FromStr;
use std::time::Duration;

#[derive(Clone)]
pub(super) struct Variant {
    label: String,
    own: OwnFlags,
}

#[derive(Clone, Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct OwnFlags {
    method: Method,
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    #[arg(value_parser = flags::seconds)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    flags: Flags<OfMethod>,
}

impl FromStr for Variant {
    type Err = String;

    /// With no label, the whole text is one.
    fn from_str(text: &str) -> Result<Self, String> {
        let labelled = text.split_once('=').filter(|(label, _)| !label.contains(" --"));
        let (label, words) = labelled.unwrap_or((text, text));
        if label.trim().is_empty() {
            return Err("the label is empty".to_owned());
        }
        let own = OwnFlags::try_parse_from(words.split_whitespace()).map_err(|error| {
            let message = error.to_string();
            let first_paragraph = message.split("\n\n").next().unwrap_or_default();
            let cause: Vec<&str> = first_paragraph.split_whitespace().skip(1).collect();
            format!(
                "{}. A variant is a label, a method, and any flags of that method or --time-limit, \
                 as in 'hot=sa+sweep --sa-move any-level'",
                cause.join(" ")
            )
        })?;
        Ok(Self { label: label.trim().to_owned(), own })
    }
}

impl Variant {
    pub(super) fn method(&self) -> &Method {
        &self.own.method
    }

    /// Its own flags take the place of those that are `common` to the study.
    pub(super) fn add_to(&self, study: &mut Study, common: &Given) -> Result<(), Failure> {
        let OwnFlags { method, time_limit, flags } = &self.own;
        let settings = flags.given()?.settings(common, std::slice::from_ref(method))?;
        study.add_variant(&self.label, method.clone(), &settings);
        if let Some(limit) = *time_limit {
            study.limit_last_method(limit);
        }
        Ok(())
    }
}
