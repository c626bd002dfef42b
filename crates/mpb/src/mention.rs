//! Options in messages, and how a front end gives them its own spelling.
//!
//! A library does not know how its caller sets an option. So its errors and notes say
//! "option `skip_lines`" or, with a value, "option `zeros: free`".

const OPENING: &str = "option `";

/// `message` with each option as `spell` words it, from its name and any value. Text in double
/// quotes is the user's own, and is left alone.
#[doc(hidden)]
pub fn reword_options(message: &str, spell: impl Fn(&str, Option<&str>) -> String) -> String {
    let mut reworded = String::with_capacity(message.len());
    let mut rest = message;
    while let Some(first) = rest.chars().next() {
        if let Some((mention, after)) = split_mention(rest) {
            reworded += &match mention.split_once(": ") {
                Some((name, value)) => spell(name, Some(value)),
                None => spell(mention, None),
            };
            rest = after;
        } else {
            let (kept, after) = rest.split_at(quotation_length(rest).unwrap_or(first.len_utf8()));
            reworded += kept;
            rest = after;
        }
    }
    reworded
}

/// If `text` starts with an option: what is between its backticks, and what follows them.
fn split_mention(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(OPENING)?;
    // A value may hold a backtick of its own.
    let ends_word =
        |after: &str| after.is_empty() || after.starts_with([' ', ',', ';', '.', ')', '\n']);
    let (end, _) = inside.match_indices('`').find(|(at, _)| ends_word(&inside[at + 1..]))?;
    Some((&inside[..end], &inside[end + 1..]))
}

/// The length of the quotation that `text` starts with, if it does.
fn quotation_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    for (at, character) in text.strip_prefix('"')?.char_indices() {
        if character == '"' && !is_escaped {
            return Some(at + 2);
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_are_reworded_and_a_users_text_is_not() {
        let spell = |name: &str, value: Option<&str>| format!("<{name}|{}>", value.unwrap_or("-"));
        for (message, reworded) in [
            ("option `sheet` or option `zeros: free`, é", "<sheet|-> or <zeros|free>, é"),
            ("option `source: a`b` in `exact`", "<source|a`b> in `exact`"),
            (r#""\"option `a` \\" option `b`"#, r#""\"option `a` \\" <b|->"#),
            (r#"5".csv: option `a`; option `b"#, r#"5".csv: <a|->; option `b"#),
        ] {
            assert_eq!(reword_options(message, spell), reworded);
        }
    }
}
