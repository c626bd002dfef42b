//! One test binary, since each costs a link against HiGHS.

mod released_paths;
mod reports;
mod studies;
