//! Each kind of file, as far as its table.
