//! The words of which a proof's and a checkpoint's lines are made.

use crate::bound::LevelRange;
use crate::model::{Clause, Model, Origin, Terms};
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node, Route, Way};
use std::borrow::Cow;
use std::fmt::{self, Display, Write};
use std::str::FromStr;

/// What is left of a line that is being read. Each method gives none if the line makes no sense.
pub(crate) struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    pub(crate) fn new(line: &'a str) -> Self {
        Self(line.trim_ascii())
    }

    pub(crate) fn number<T: FromStr>(&mut self) -> Option<T> {
        self.next()?.parse().ok()
    }

    /// The words before `keyword`, which is passed over, or before the end of the line.
    pub(crate) fn until(&mut self, keyword: &str) -> impl Iterator<Item = &'a str> {
        self.take_while(move |&word| word != keyword)
    }

    pub(crate) fn rest(self) -> &'a str {
        self.0
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let (word, rest) = self.0.split_once(' ').unwrap_or((self.0, ""));
        self.0 = rest.trim_ascii_start();
        (!word.is_empty()).then_some(word)
    }
}

/// A node at a level.
pub(crate) struct Pair(pub(crate) Node, pub(crate) Level);

impl Pair {
    pub(crate) fn parse_all<'a>(
        words: impl Iterator<Item = &'a str>,
    ) -> Option<Vec<(Node, Level)>> {
        let pair = |word| {
            let [node, level] = fields(word)?;
            Some((Node::new(node), Level::new(level)))
        };
        words.map(pair).collect()
    }
}

impl Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.0.index(), self.1.index())
    }
}

impl LevelRange {
    pub(crate) fn parse(word: &str) -> Option<Self> {
        let [node, first, last] = fields(word)?;
        Some(Self { node: Node::new(node), first: Level::new(first), last: Level::new(last) })
    }
}

impl Display for LevelRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.node.index(), self.first.index(), self.last.index())
    }
}

/// Nodes and levels, joined by colons. No search has more of either than 16 bits can count.
fn fields<const N: usize>(word: &str) -> Option<[usize; N]> {
    let mut numbers = word.split(':');
    let mut fields = [0; N];
    for field in &mut fields {
        *field = numbers.next()?.parse::<u16>().ok()?.into();
    }
    numbers.next().is_none().then_some(fields)
}

/// The terms of a step. They stay text, since they are most of a proof and are seldom read again.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TermText<'a>(Cow<'a, str>);

impl<'a> TermText<'a> {
    /// For a step on a case that has the `allowed` columns.
    pub(crate) fn of(model: &Model, allowed: &FixedBitSet, terms: &Terms) -> Self {
        let mut text = Self::default();
        for (row, multiplier) in terms {
            match &row.origin {
                Origin::Set(set) => {
                    text.push_wall(set, &row.lowered_pairs(model, allowed), *multiplier as u64);
                }
                Origin::Route(route) => text.push_route(*route, row.pairs(), *multiplier as u64),
                Origin::Assumption(number) => text.push_assumption(*number, *multiplier as u64),
            }
        }
        text
    }

    /// The terms that end a line.
    pub(crate) fn read(words: Words<'a>) -> Self {
        Self(Cow::Borrowed(words.rest()))
    }

    pub(crate) fn push_set(&mut self, set: &FixedBitSet, multiplier: u64) {
        self.push_wall(set, &[], multiplier);
    }

    fn push_wall(&mut self, set: &FixedBitSet, pairs: &[(Node, Level)], multiplier: u64) {
        self.push(format_args!("s{}", Hexadecimal(set)));
        if !pairs.is_empty() {
            self.append_pairs(pairs.iter().copied());
        }
        self.append(format_args!("*{multiplier}"));
    }

    pub(crate) fn push_route(
        &mut self,
        route: Route,
        clause: impl Iterator<Item = (Node, Level)>,
        multiplier: u64,
    ) {
        let way = if route.way == Way::Out { '>' } else { '<' };
        self.push(format_args!("c{way}{}", route.destination.index()));
        if let Some(lost) = route.lost {
            self.append(format_args!("!{}", lost.index()));
        }
        self.append_pairs(clause);
        self.append(format_args!("*{multiplier}"));
    }

    fn append_pairs(&mut self, clause: impl Iterator<Item = (Node, Level)>) {
        self.append(format_args!("/"));
        for (place, (node, level)) in clause.enumerate() {
            let separator = if place == 0 { "" } else { "," };
            self.append(format_args!("{separator}{}", Pair(node, level)));
        }
    }

    fn push_assumption(&mut self, number: usize, multiplier: u64) {
        self.push(format_args!("a{number}*{multiplier}"));
    }

    fn push(&mut self, term: fmt::Arguments) {
        let separator = if self.is_empty() { "" } else { " " };
        self.append(format_args!("{separator}{term}"));
    }

    fn append(&mut self, text: fmt::Arguments) {
        self.0.to_mut().write_fmt(text).expect("a string takes any text");
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn into_owned(self) -> TermText<'static> {
        TermText(Cow::Owned(self.0.into_owned()))
    }

    /// The text after the letter, and the multiplier, of each term that is a set or a wall.
    pub(crate) fn sets(&self) -> impl Iterator<Item = (&str, u64)> {
        self.of_kind('s')
    }

    /// The text after the letter, and the multiplier, of each term that is a route.
    pub(crate) fn routes(&self) -> impl Iterator<Item = (&str, u64)> {
        self.of_kind('c')
    }

    /// Whether any term is a set or a route.
    pub(crate) fn has_cuts(&self) -> bool {
        self.sets().chain(self.routes()).next().is_some()
    }

    /// The decimal digits and the multiplier of each term that is an assumption.
    pub(crate) fn assumptions(&self) -> impl Iterator<Item = (&str, u64)> {
        self.of_kind('a')
    }

    fn of_kind(&self, letter: char) -> impl Iterator<Item = (&str, u64)> {
        Words::new(&self.0).filter_map(move |term| {
            let (name, multiplier) = term.strip_prefix(letter)?.split_once('*')?;
            Some((name, multiplier.parse().ok()?))
        })
    }
}

/// The set and the further pairs of one of the [`TermText::sets`], on so many `nodes`.
pub(crate) fn parse_wall(text: &str, nodes: usize) -> Option<(FixedBitSet, Clause)> {
    let (digits, pairs) = text.split_once('/').unwrap_or((text, ""));
    Some((Hexadecimal::parse(digits, nodes)?, Pair::parse_all(pairs.split_terminator(','))?))
}

/// The route and the clause of one of the [`TermText::routes`].
pub(crate) fn parse_route(text: &str) -> Option<(Route, Clause)> {
    let (name, clause) = text.split_once('/')?;
    let (sign, nodes) = name.split_at_checked(1)?;
    let way = if sign == ">" { Way::Out } else { Way::Back };
    let node = |word| fields(word).map(|[index]| Node::new(index));
    let mut nodes = nodes.split('!');
    let destination = node(nodes.next()?)?;
    let route = Route { destination, way, lost: nodes.next().and_then(node) };
    Some((route, Pair::parse_all(clause.split_terminator(','))?))
}

/// Each term comes after a space.
impl Display for TermText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() { Ok(()) } else { write!(f, " {}", self.0) }
    }
}

/// A set, as the number in which member `i` is the bit of value `2^i`.
pub(crate) struct Hexadecimal<'a>(pub(crate) &'a FixedBitSet);

impl Hexadecimal<'_> {
    /// The set that `digits` stand for, if its members are all below `length`.
    pub(crate) fn parse(digits: &str, length: usize) -> Option<FixedBitSet> {
        let mut set = FixedBitSet::with_capacity(length);
        for (place, digit) in digits.chars().rev().enumerate() {
            let digit = digit.to_digit(16)?;
            for bit in (0..4).filter(|bit| digit >> bit & 1 == 1) {
                let member = 4 * place + bit;
                if member >= length {
                    return None;
                }
                set.insert(member);
            }
        }
        Some(set)
    }
}

impl Display for Hexadecimal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words = self.0.as_slice().iter().rev().skip_while(|&&word| word == 0);
        write!(f, "{:x}", words.next().unwrap_or(&0))?;
        for word in words {
            write!(f, "{word:0digits$x}", digits = 2 * size_of_val(word))?;
        }
        Ok(())
    }
}
