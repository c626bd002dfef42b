//! The text in a CSV file that is not taken as data: a spreadsheet's formulas, and comments.

use std::borrow::Cow;

/// `text` as a CSV cell: with an apostrophe in front if a spreadsheet would take it for a formula.
/// Plain numbers such as `-1` are left alone. Quoting is still the CSV writer's job.
#[doc(hidden)]
pub fn guard_csv_text(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

/// The text that [`guard_csv_text`] turned into `cell`.
#[doc(hidden)]
pub fn unguard_csv_text(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(cell)
}

fn needs_guard(text: &str) -> bool {
    // Text that looks guarded already is guarded again, so that the guard can be undone.
    let bare = text.trim_start_matches(['\'', ' ']);
    bare.starts_with(['=', '+', '-', '@', '\t', '\r'])
        && !bare.parse::<f64>().is_ok_and(f64::is_finite)
}

/// The text of a comment line.
pub(crate) fn strip_comment_marker(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(' ');
    let is_comment = line.starts_with(['#', '%']) || line.starts_with("//");
    is_comment.then(|| line.trim_start_matches(['#', '%', '/']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_formulas_are_guarded_and_the_guard_can_be_undone() {
        let cases = [("=1+1", "'=1+1"), ("-a", "'-a"), ("'@a", "''@a"), ("-1", "-1"), ("'a", "'a")];
        for (text, cell) in cases {
            assert_eq!(guard_csv_text(text), cell);
            assert_eq!(unguard_csv_text(cell), text);
        }
    }
}
