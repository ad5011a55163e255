//! Listing files, and reading and writing text.

use rhai::Array;

use crate::script::api::{Api, array};
use crate::script::call::Call;
use crate::{Error, Result, formats};

fn glob(call: &Call) -> Result<Array> {
    let pattern = call.path(0)?;
    let mut pattern = pattern.to_string_lossy().into_owned();
    if call.has(1) {
        // The folder is a name, whatever brackets or stars it holds.
        pattern =
            format!("{}/{}", glob::Pattern::escape(pattern.trim_end_matches('/')), call.text(1)?);
    }
    Ok(array(matching_names(&pattern, call)?))
}

/// The names that a pattern matches, in order, but for hidden ones.
pub(super) fn matching_names(pattern: &str, call: &Call) -> Result<Vec<String>> {
    let options =
        glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let matches = glob::glob_with(pattern, options)
        .map_err(|error| Error::new(format!("'{pattern}' is not a pattern: {}", error.msg)))?;
    let mut names = Vec::new();
    for found in matches {
        call.session.monitor.check()?;
        match found {
            // Windows takes / too, and so a script gives the same names on every system.
            Ok(path) => names.push(path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")),
            Err(error) => log::warn!("skipped {}: {}", error.path().display(), error.error()),
        }
    }
    Ok(names)
}

fn append_text(call: &Call) -> Result<()> {
    let (path, text) = (call.path(0)?, call.text(1)?);
    if call.names_stream(0) {
        return call.write_text(0, &text);
    }
    formats::append_file(&path, text.as_bytes())
}

pub(super) fn register(api: &mut Api) {
    api.topic(
        "Lists the paths that match a pattern, in order. Given a folder and a pattern, it takes the folder's name literally.",
        r#"print(glob("zinc_fingers/*.pdb"));"#,
    )
    .function("glob(pattern: String) -> Array", |call| Ok(glob(call)?))
    .function("glob(folder: String, pattern: String) -> Array", |call| Ok(glob(call)?));
    api.topic("Whether there is a file of this name.", r#"print(is_file("trypsin.pdb"));"#)
        .function("is_file(path: String) -> bool", |call| Ok(call.path(0)?.is_file()));
    api.topic("Whether there is a folder of this name.", r#"print(is_folder("zinc_fingers"));"#)
        .function("is_folder(path: String) -> bool", |call| Ok(call.path(0)?.is_dir()));
    api.topic(
        "Makes a folder, and those above it. One that exists already is left as it is.",
        r#"make_folder("results/pairs");"#,
    )
    .function("make_folder(path: String)", |call| {
        let path = call.path(0)?;
        let failed = |error| Error::new(format!("the folder cannot be made: {error}"));
        Ok(std::fs::create_dir_all(&path).map_err(|error| failed(error).in_file(path.display()))?)
    });
    api.topic(
        "A file's name without its folder, its extension or `.gz`.",
        r#"print(file_stem("models/1abc.cif.gz"));"#,
    )
    .function("file_stem(path: String) -> String", |call| {
        let name = call.text(0)?;
        let stem = std::path::Path::new(name.trim_end_matches(".gz")).file_stem();
        Ok(stem.unwrap_or_default().to_string_lossy().into_owned())
    });
    api.topic(
        "Reads a text file, whatever its encoding and line endings, gzipped or not.",
        r#"print(read_text("test1.seq"));"#,
    )
    .function("read_text(file: String) -> String", |call| {
        Ok(formats::read_text(&call.input_path(0)?)?)
    });
    api.topic(
        "Writes text to a file, which is replaced only once all of it is written.",
        r#"write_text("notes.txt", "first line\n");"#,
    )
    .function("write_text(file: String, text: String)", |call| {
        Ok(call.write_text(0, &call.text(1)?)?)
    });
    api.topic(
        "Adds text to the end of a file, gzipped or not.",
        r#"append_text("notes.txt", "one more line\n");"#,
    )
    .function("append_text(file: String, text: String)", |call| Ok(append_text(call)?));
}
