//! Points, frames and rigid motions, and the least-squares fit.

pub(crate) mod frames;
pub(crate) mod lanes;
pub(crate) mod least_squares;
pub(crate) mod rotation;
