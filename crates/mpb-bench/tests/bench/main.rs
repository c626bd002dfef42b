//! One test binary, since each costs a link against HiGHS.

mod reports;
mod studies;
