//! Sequence alignment: functions from values to values.
