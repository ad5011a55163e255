//! The names of files, and the system's reasons for not opening them.

use std::io;
use std::path::Path;

pub(super) fn is_gz(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

fn without_gz(path: &Path) -> &Path {
    path.file_stem().filter(|_| is_gz(path)).map_or(path, Path::new)
}

/// A file's name without its folder, `.gz` and extension.
pub(super) fn stem(name: &str) -> &str {
    without_gz(Path::new(name)).file_stem().and_then(|stem| stem.to_str()).unwrap_or(name)
}

/// The extension, or the one before `.gz`.
pub(super) fn extension(path: &Path) -> Option<&str> {
    without_gz(path).extension()?.to_str()
}

/// The file and the selection of a name such as `1abc.pdb:A:10-200`, which is no file itself.
pub(crate) fn split_selection(path: &Path) -> Option<(&Path, &str)> {
    let name = path.to_str().filter(|name| name.contains(':') && !path.exists())?;
    let mut splits =
        name.match_indices(':').map(|(at, _)| (Path::new(&name[..at]), &name[at + 1..]));
    splits.find(|(file, _)| file.is_file())
}

/// The system's reason for a failure, without its number.
pub(crate) fn reason(error: &io::Error) -> String {
    let text = error.to_string().to_lowercase();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
