//! One cell of a table.

use crate::runs_csv::on_one_line;
use crate::statistics::Estimate;

/// People see rounded numbers; the CSV has them in full, with a column for each margin.
#[derive(Clone, Debug)]
pub(crate) enum Cell {
    Text(String),
    Count(usize),
    /// A count whose column people see only if some row has more than 0.
    Rare(usize),
    /// A number that only the CSV has.
    Unshown(Option<f64>),
    /// Shown to four significant digits.
    Number(Option<f64>),
    /// A share, shown and written in percent.
    Percent(Option<f64>),
    Mean(Option<Estimate>),
    MeanPercent(Option<Estimate>),
    /// The least and the most that a share can be.
    PercentRange(Option<f64>, Option<f64>),
    Spread(Spread),
    OnNetwork(OnNetwork),
}

/// How a method's runs lie, beside those of other methods.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spread {
    pub(crate) mean: Option<Estimate>,
    /// Over all runs. Only the CSV has it.
    pub(crate) deviation: Option<f64>,
    /// The mean of each network's best run, if there are several.
    pub(crate) best: Option<f64>,
    /// Whether they are shares, to be shown in percent.
    pub(crate) is_percent: bool,
    /// It then has no mean.
    pub(crate) lacks_runs: bool,
    pub(crate) is_least: bool,
}

/// A method's runs on one network. Only the CSV has the last two figures.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OnNetwork {
    pub(crate) total: Option<f64>,
    /// A share.
    pub(crate) excess: Option<f64>,
    /// The total of the best seed.
    pub(crate) best: Option<f64>,
    pub(crate) seconds: Option<f64>,
}

impl Spread {
    /// Marks those whose mean is the least, or is shown as the same number.
    pub(crate) fn mark_least(row: &mut [Self]) {
        let means = row.iter().filter_map(|spread| Some((spread.mean?.mean, spread)));
        let Some((_, &least)) = means.min_by(|a, b| a.0.total_cmp(&b.0)) else { return };
        for spread in row {
            spread.is_least = spread.shown()[0] == least.shown()[0];
        }
    }

    /// The mean, its margin and the best, as far as it has them.
    pub(super) fn shown(self) -> [Option<String>; 3] {
        let cell = Cell::Spread(self);
        let numbers = cell.numbers();
        [0, 3, 2].map(|at| numbers[at].map(|value| cell.show(value)))
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(on_one_line(text))
    }
}

impl Cell {
    /// What each of its numbers adds to the heading in a CSV file.
    pub(super) fn suffixes(&self) -> &'static [&'static str] {
        match self {
            Self::Mean(_) | Self::MeanPercent(_) => &["", "_margin"],
            Self::PercentRange(..) => &["_low", "_high"],
            Self::Spread(_) => &["", "_deviation", "_best", "_margin"],
            Self::OnNetwork(_) => &["", "_excess_percent", "_best", "_seconds"],
            _ => &[""],
        }
    }

    /// One for each of its suffixes.
    pub(super) fn numbers(&self) -> Vec<Option<f64>> {
        let both =
            |mean: &Option<Estimate>| [mean.map(|it| it.mean), mean.and_then(Estimate::margin)];
        // Adding 0 turns -0 into 0.
        let percent = |share: Option<f64>| share.map(|share| 100.0 * share + 0.0);
        match self {
            Self::Text(_) => vec![None],
            Self::Count(count) | Self::Rare(count) => vec![Some(*count as f64)],
            Self::Number(value) | Self::Unshown(value) => vec![*value],
            Self::Percent(share) => vec![percent(*share)],
            Self::Mean(mean) => both(mean).to_vec(),
            Self::MeanPercent(mean) => both(mean).map(percent).to_vec(),
            Self::PercentRange(low, high) => vec![percent(*low), percent(*high)],
            Self::Spread(spread) => {
                let [mean, margin] = both(&spread.mean);
                let all = [mean, spread.deviation, spread.best, margin];
                if spread.is_percent { all.map(percent) } else { all }.to_vec()
            }
            Self::OnNetwork(own) => vec![own.total, percent(own.excess), own.best, own.seconds],
        }
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.numbers()[0].is_none()
    }

    /// Whether it is a reason for people to see its column.
    pub(super) fn is_worth_showing(&self) -> bool {
        !matches!(self, Self::Rare(0) | Self::Unshown(_))
    }

    /// Whether the heading of its column is a method's label.
    pub(super) fn is_under_a_label(&self) -> bool {
        matches!(self, Self::Spread(_) | Self::OnNetwork(_))
    }

    /// It is not for a cell under a label, which only LaTeX shows.
    pub(super) fn shown(&self) -> String {
        if let Self::Text(text) = self {
            return text.clone();
        }
        let numbers = self.numbers().into_iter().flatten();
        let mut parts: Vec<String> = numbers.map(|value| self.show(value)).collect();
        match (self, &parts[..]) {
            (_, []) => "-".to_owned(),
            (Self::PercentRange(..), [low]) => format!("at least {low}"),
            (Self::PercentRange(..), _) => {
                parts.dedup();
                parts.join(" to ")
            }
            _ => parts.join(" ± "),
        }
    }

    /// One of its numbers, with as many decimals as suit the first.
    fn show(&self, value: f64) -> String {
        let first = self.numbers()[0].unwrap_or(0.0).abs();
        let decimals = match self {
            Self::Percent(_) | Self::MeanPercent(_) | Self::PercentRange(..) => 2,
            Self::Spread(spread) if spread.is_percent => 2,
            Self::Count(_) | Self::Rare(_) => 0,
            _ if first == 0.0 => 0,
            _ if !(1e-3..1e6).contains(&first) => return format!("{value:.2e}"),
            _ => (3.0 - first.log10().floor()).clamp(0.0, 4.0) as usize,
        };
        let text = format!("{value:.decimals$}");
        let is_zero = text.chars().all(|digit| "-0.".contains(digit));
        if is_zero { text.replace('-', "") } else { text }
    }
}
