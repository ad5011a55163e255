//! Reading and writing sequences, structures and matrices.
