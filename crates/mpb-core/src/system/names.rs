//! Choices that flags and files give by name.

/// The one of `choices` whose place in `names` holds `name`, or a message that lists them.
#[doc(hidden)]
pub fn choose_by_name<T>(
    name: &str,
    names: &[&str],
    choices: impl IntoIterator<Item = T>,
) -> Result<T, String> {
    match names.iter().zip(choices).find(|(own, _)| **own == name) {
        Some((_, choice)) => Ok(choice),
        None => Err(format!("{name:?} is not one of {}", names.join(", "))),
    }
}
