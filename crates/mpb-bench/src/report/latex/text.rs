//! A user's text in ASCII that any LaTeX sets, with any fonts and no package.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Each combining mark that LaTeX's first font encoding has, and its command.
const ACCENTS: [(char, &str); 13] = [
    ('\u{300}', r"\`"),
    ('\u{301}', r"\'"),
    ('\u{302}', r"\^"),
    ('\u{303}', r"\~"),
    ('\u{304}', r"\="),
    ('\u{306}', r"\u"),
    ('\u{307}', r"\."),
    ('\u{308}', r#"\""#),
    ('\u{30a}', r"\r"),
    ('\u{30b}', r"\H"),
    ('\u{30c}', r"\v"),
    ('\u{323}', r"\d"),
    ('\u{327}', r"\c"),
];
const LETTERS: &str = "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi";
const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda \
    μmu µmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta \
    ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";

/// What has no command is spelled in Latin letters, and an accent that has none is left out.
pub(super) fn escaped(text: &str) -> String {
    let characters: Vec<char> = text.nfd().collect();
    let mut escaped = String::new();
    for letter in characters.chunk_by(|_, &next| is_combining_mark(next)) {
        let mut set = unaccented(letter[0]);
        // An accent cannot stand on a formula, or on nothing.
        let takes_accents = letter[0].is_ascii_alphabetic() || named(LETTERS, letter[0]).is_some();
        for (_, command) in ACCENTS.iter().filter(|it| takes_accents && letter.contains(&it.0)) {
            set = format!("{command}{{{set}}}");
        }
        // Two hyphens would join in a dash.
        if escaped.ends_with('-') && set.starts_with('-') {
            escaped += "{}";
        }
        escaped += &set;
    }
    escaped
}

fn unaccented(character: char) -> String {
    if let Some(name) = named(LETTERS, character) {
        return format!(r"\{name}{{}}");
    }
    if let Some(name) = named(GREEK, character) {
        return format!(r"$\{name}$");
    }
    deunicode::deunicode_char(character).unwrap_or("?").chars().map(of_ascii).collect()
}

/// The name that follows `character` in a word of `list`.
fn named(list: &'static str, character: char) -> Option<&'static str> {
    list.split(' ').find_map(|word| word.strip_prefix(character))
}

fn of_ascii(character: char) -> String {
    match character {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => r"\textbackslash{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '<' => r"\textless{}".to_owned(),
        '>' => r"\textgreater{}".to_owned(),
        '|' => r"\textbar{}".to_owned(),
        '"' => r"\texttt{\char34}".to_owned(),
        // These would join the end of the row above, or the character before in a ligature.
        '[' | '*' | '`' => format!("{{}}{character}"),
        _ if character.is_control() => " ".to_owned(),
        _ => character.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_script_becomes_commands_or_latin_letters() {
        for (text, expected) in [
            ("Łódź", r"\L{}\'{o}d\'{z}"),
            ("re\u{301}cuit", r"r\'{e}cuit"),
            ("α=0.9 ά", r"$\alpha$=0.9 $\alpha$"),
            ("отжиг", "otzhig"),
            ("a--b 50％", r"a-{}-b 50\%"),
        ] {
            assert_eq!(escaped(text), expected);
        }
    }
}
