//! The colour of each part of a picture.

pub(super) const DISC: &str = "#2a7fc1";
pub(super) const TREE: &str = "#4a5560";
pub(super) const RECEIVER: &str = "#26323c";
pub(super) const TRANSMITTER: &str = "#0b63a8";
pub(super) const SOURCE: &str = "#d9480f";
pub(super) const BYSTANDER: &str = "#b4bcc4";
pub(super) const UNREACHABLE: &str = "#c2255c";
