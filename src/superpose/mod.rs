//! Structure superposition: functions from values to values.

mod least_squares;
mod scores;
mod search;
