//! Holding settings to the methods that they are given to.

use super::Method;
use crate::feature::Feature;
use crate::settings::Settings;
use mpb_core::SolveError;

impl Settings {
    /// Refuses a setting that makes no sense, or that is changed although none of `methods` takes
    /// it. It also refuses a method that this build leaves out.
    pub fn validate_for(&self, methods: &[Method]) -> Result<(), SolveError> {
        for method in methods {
            method.ensure_available()?;
        }
        for name in self.changed() {
            Method::ensure_any_takes(methods, &name)?;
        }
        self.validate()
    }

    /// A note for each setting that is changed although none of `methods` takes it.
    pub fn notes_for(&self, methods: &[Method]) -> Vec<String> {
        let note = |name: String| Method::ensure_any_takes(methods, &name).err();
        self.changed().into_iter().filter_map(note).map(|cause| cause.to_string()).collect()
    }
}

impl Method {
    /// Whether the method takes the option `name`: a key of the [`Settings`], `proof` or `log`.
    #[doc(hidden)]
    pub fn takes(&self, name: &str) -> bool {
        Feature::asked_by(name).is_none_or(|feature| self.honours(feature))
    }

    /// The setting that the option `name` stands for. If none of `methods` has a work budget or a
    /// relaxation, those mean the iterations of `sa` and the root of `exact`.
    #[doc(hidden)]
    pub fn setting_meant_by<'n>(methods: &[Self], name: &'n str) -> &'n str {
        let other = match name {
            "work_budget" => "sa_iterations",
            "relaxation" => "root_only",
            _ => return name,
        };
        let is_taken = |name| methods.iter().any(|method| method.takes(name));
        if !is_taken(name) && is_taken(other) { other } else { name }
    }

    /// Refuses the option `name` unless one of `methods` takes it.
    #[doc(hidden)]
    pub fn ensure_any_takes(methods: &[Self], name: &str) -> Result<(), SolveError> {
        let Some(feature) = Feature::asked_by(name) else { return Ok(()) };
        // The cuts are on by default, so the only thing to ask for is to leave them out.
        let value = if name == "cuts" { ": false" } else { "" };
        feature.require(methods, &format!("option `{name}{value}`"))
    }
}

impl Feature {
    /// Refuses `option`, which asks for this, unless one of `methods` honours it. An option that
    /// would change nothing is a mistake, and is better refused than passed over.
    #[doc(hidden)]
    pub fn require(self, methods: &[Method], option: &str) -> Result<(), SolveError> {
        if methods.iter().any(|method| method.honours(self)) {
            return Ok(());
        }
        let names: Vec<String> = methods.iter().map(Method::to_string).collect();
        let chosen = if names.is_empty() {
            "your own method".to_owned()
        } else {
            format!("the method {}", names.join(" or "))
        };
        let able = Method::names_honouring(self).join(", ");
        Err(SolveError::BadParameter(format!("{chosen} does not take {option}; these do: {able}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_setting_but_the_seed_and_the_target_says_which_methods_take_it() {
        let mut names = Settings::default().by_name();
        names.retain(|name, _| Feature::asked_by(name).is_none());
        assert_eq!(names.keys().collect::<Vec<_>>(), ["seed", "target"]);
    }
}
