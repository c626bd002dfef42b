//! The lines of a proof.

use std::str::{FromStr, SplitAsciiWhitespace};

/// Why a line is rejected.
pub(crate) type Fault = String;

/// `(node, level)` pairs, of which at least one node transmits at its level or higher.
pub(crate) type Clause = Vec<(usize, usize)>;

/// A requirement that every solution of a case meets.
pub(crate) enum Requirement<'a> {
    /// Some node outside this set, given in hexadecimal, transmits into it.
    Set(&'a str),
    /// The case's assumption at this place, counted from the root.
    Assumption(usize),
}

/// A requirement and its multiplier.
pub(crate) type Term<'a> = (Requirement<'a>, u64);

pub(crate) enum Step<'a> {
    /// Splits a case into one that assumes a clause and one that denies it.
    Branch {
        case: u64,
        assuming: u64,
        denying: u64,
        clause: Clause,
    },
    /// Takes `(node, first level, last level)` ranges out of a case, as they weigh at least
    /// `bound`.
    Fix {
        case: u64,
        bound: u64,
        ranges: Vec<[usize; 3]>,
        terms: Vec<Term<'a>>,
    },
    /// Takes a range out of a case, as the transmissions of `substitute` dominate it. Format 2.
    Drop {
        case: u64,
        range: [usize; 3],
        substitute: Vec<(usize, usize)>,
    },
    /// Closes a case, as it weighs at least `bound`.
    Leaf {
        case: u64,
        bound: u64,
        terms: Vec<Term<'a>>,
    },
    End,
}

/// The value of a header line, which must read `key value`.
pub(crate) fn header<T: FromStr>(line: &str, key: &str) -> Result<T, Fault> {
    match line.trim().split_once(' ') {
        Some((found, value)) if found == key => number(value),
        _ => Err(format!("expected a line that starts with {key:?}")),
    }
}

pub(crate) fn step(line: &str) -> Result<Step<'_>, Fault> {
    let mut words = line.split_ascii_whitespace();
    let next =
        |words: &mut SplitAsciiWhitespace| number(words.next().ok_or("the line ends too soon")?);
    match words.next() {
        Some("branch") => Ok(Step::Branch {
            case: next(&mut words)?,
            assuming: next(&mut words)?,
            denying: next(&mut words)?,
            clause: pairs(words)?,
        }),
        Some("fix") => Ok(Step::Fix {
            case: next(&mut words)?,
            bound: next(&mut words)?,
            ranges: words
                .by_ref()
                .take_while(|&word| word != "by")
                .map(fields)
                .collect::<Result<_, _>>()?,
            terms: words.map(term).collect::<Result<_, _>>()?,
        }),
        Some("drop") => {
            let (case, range) = (next(&mut words)?, words.next().ok_or("the line ends too soon")?);
            if words.next() != Some("for") {
                return Err("expected \"for\" after the range".to_owned());
            }
            Ok(Step::Drop { case, range: fields(range)?, substitute: pairs(words)? })
        }
        Some("leaf") => Ok(Step::Leaf {
            case: next(&mut words)?,
            bound: next(&mut words)?,
            terms: words.map(term).collect::<Result<_, _>>()?,
        }),
        Some("end") if words.next().is_none() => Ok(Step::End),
        _ => Err("expected branch, fix, drop, leaf or end".to_owned()),
    }
}

fn pairs(words: SplitAsciiWhitespace) -> Result<Vec<(usize, usize)>, Fault> {
    words.map(|word| fields(word).map(|[node, level]| (node, level))).collect()
}

fn term(word: &str) -> Result<Term<'_>, Fault> {
    let (name, multiplier) =
        word.split_once('*').ok_or_else(|| format!("{} has no multiplier", quoted(word)))?;
    let requirement = match name.split_at_checked(1) {
        Some(("s", digits)) => Requirement::Set(digits),
        Some(("a", place)) => Requirement::Assumption(number(place)?),
        _ => return Err(format!("{} is neither a set nor an assumption", quoted(name))),
    };
    Ok((requirement, number(multiplier)?))
}

/// Which nodes a set holds. Node `i` is the bit of value `2^i`.
pub(crate) fn members(digits: &str, nodes: usize) -> Result<Vec<bool>, Fault> {
    let mut members = vec![false; nodes];
    for (place, digit) in digits.chars().rev().enumerate() {
        let digit =
            digit.to_digit(16).ok_or_else(|| format!("{} is not hexadecimal", quoted(digits)))?;
        for bit in (0..4).filter(|bit| digit >> bit & 1 == 1) {
            *members
                .get_mut(4 * place + bit)
                .ok_or("a set holds a node that is not in the network")? = true;
        }
    }
    Ok(members)
}

fn fields<const N: usize>(word: &str) -> Result<[usize; N], Fault> {
    let miscounted = || format!("{} should be {N} numbers joined by colons", quoted(word));
    let (mut fields, mut pieces) = ([0; N], word.split(':'));
    for field in &mut fields {
        *field = number(pieces.next().ok_or_else(miscounted)?)?;
    }
    pieces.next().map_or(Ok(fields), |_| Err(miscounted()))
}

fn number<T: FromStr>(word: &str) -> Result<T, Fault> {
    word.parse().map_err(|_| format!("{} is not a valid number here", quoted(word)))
}

fn quoted(word: &str) -> String {
    format!("{:?}", word.chars().take(40).collect::<String>())
}
