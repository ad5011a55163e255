//! What release 0.1.0 offered still works. These tests never change; see README.md.

#[cfg(feature = "host")]
mod host;
mod library;
#[cfg(feature = "host")]
mod program;

fn here(path: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release").join(path)
}
