//! JSON inside a line of JavaScript: a call such as `show([...]);`, or `var sites = [...];`.

/// The most bytes of code before the value.
const LONGEST_OPENING: usize = 200;

/// The value in `text`, on the lines that it has there, if code surrounds it.
pub(super) fn value_in(text: &str) -> Option<String> {
    let (opening, value) = split(text)?;
    Some("\n".repeat(opening.matches('\n').count()) + value)
}

pub(super) fn is_recognised(text: &str) -> bool {
    split(text).is_some()
}

fn split(text: &str) -> Option<(&str, &str)> {
    let start = text.bytes().take(LONGEST_OPENING).position(|byte| b"[{".contains(&byte))?;
    let (opening, rest) = text.split_at(start);
    let mut code = opening.trim().trim_start_matches("/**/");
    while code.starts_with("//") {
        code = code.split_once('\n')?.1.trim_start();
    }
    let mut value = rest.trim_end().trim_end_matches(';').trim_end();
    let name = if let Some(function) = code.strip_suffix('(') {
        value = value.strip_suffix(')')?.trim_end();
        function
    } else if code == "export default" {
        code
    } else {
        code.strip_suffix('=')?
    };
    let is_of_name = |it: char| it.is_ascii_alphanumeric() || "_$. ".contains(it);
    let is_code = !name.is_empty() && name.chars().all(is_of_name);
    (is_code && value.ends_with([']', '}'])).then_some((opening, value))
}
