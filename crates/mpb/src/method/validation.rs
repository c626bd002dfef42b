//! Holding settings to the methods that they are given to. An option that would change nothing is a
//! mistake, so it is refused.

use super::Method;
use super::base::Base;
use crate::feature::Feature;
use crate::settings::Settings;
use mpb_core::{Definition, Message, OptionSet, SolveError, message, option, option_as};

impl Settings {
    /// Refuses a setting that makes no sense, or that is changed although none of `methods` takes
    /// it. It also refuses a method that this build leaves out.
    pub fn validate_for(&self, methods: &[Method]) -> Result<(), SolveError> {
        for method in methods {
            method.ensure_available()?;
        }
        if self.start.is_some() {
            Feature::Start.require(methods)?;
        }
        if self.checkpoint.is_some() {
            Feature::Checkpoint.require(methods)?;
        }
        for setting in self.all_changed() {
            require_setting(setting, methods)?;
        }
        self.validate()
    }

    /// The same, with the defaults for all that `method` does not take, so that one set of settings
    /// can serve several methods. To `sa`, a work budget is a number of iterations.
    pub fn taken_by(&self, method: &Method) -> Self {
        let mut own = self.clone();
        if method.base == Base::Annealing {
            own.annealing.iterations = own.annealing_iterations();
            own.work_budget = None;
        }
        own.keep_only_those_of(method.base.into());
        own.annealing.keep_only_those_of(method.base.into());
        own.start = own.start.filter(|_| method.honours(Feature::Start));
        own.checkpoint = own.checkpoint.filter(|_| method.honours(Feature::Checkpoint));
        own
    }
}

impl Feature {
    /// Refuses the option of this name unless one of `methods` honours it.
    #[doc(hidden)]
    pub fn require(self, methods: &[Method]) -> Result<(), SolveError> {
        require(option(self.into()), self.methods(), methods)
    }
}

/// Refuses `setting` unless one of `methods` takes it.
pub(crate) fn require_setting(setting: &Definition, methods: &[Method]) -> Result<(), SolveError> {
    let name = setting.name;
    let asked = if setting.is_on_by_default() { option_as(name, false) } else { option(name) };
    require(asked, setting.methods, methods)
}

/// Refuses what is `asked` unless one of `methods` is among the `able`, or all are able.
fn require(asked: Message, able: &[&str], methods: &[Method]) -> Result<(), SolveError> {
    if able.is_empty() || methods.iter().any(|method| able.contains(&method.base.into())) {
        return Ok(());
    }
    let names: Vec<String> = methods.iter().map(Method::to_string).collect();
    let chosen = if names.is_empty() {
        "your own method".to_owned()
    } else {
        format!("the method {}", names.join(" or "))
    };
    let able = able.join(", ");
    Err(SolveError::BadParameter(message!("{chosen} does not take {}; these do: {able}", asked)))
}
