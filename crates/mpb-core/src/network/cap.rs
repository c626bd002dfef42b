//! A limit on a node's transmissions.

/// A limit on a node's transmissions (section II of the paper).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cap {
    /// The highest power.
    Power(f64),
    /// The longest distance.
    Range(f64),
}

impl Cap {
    /// What is wrong with the cap, if anything is.
    pub(crate) fn fault(self, has_positions: bool) -> Option<String> {
        match self {
            Self::Range(_) if !has_positions => {
                let fault =
                    "a maximum range needs costs from positions, and this network has link costs";
                Some(fault.to_owned())
            }
            Self::Power(0.0..) | Self::Range(0.0..) => None,
            Self::Power(bad) => Some(format!("a maximum power must be 0 or more, not {bad}")),
            Self::Range(bad) => Some(format!("a maximum range must be 0 or more, not {bad}")),
        }
    }
}
