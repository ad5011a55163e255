//! Structure superposition: functions from values to values.
