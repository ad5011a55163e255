//! What a script needs to behave as a command: its flags, and files of either kind.

use std::path::Path;

use clap::error::ErrorKind;
use rhai::{Array, Dynamic, EvalAltResult, Map, Position};

use super::receipt::{Receipt, write_contents};
use crate::formats::Format;
use crate::script::api::Api;
use crate::script::call::Call;
use crate::script::failure::Outcome;
use crate::script::flags::Flags;
use crate::script::session::Session;
use crate::workspace::Contents;
use crate::{Error, Result, formats};

const WRONG_CALL: u8 = 2;

/// The calling script's file, without its folder.
fn script_name(call: &Call) -> String {
    let unit =
        call.context.call_source().and_then(|source| call.session.units.borrow().get(source));
    let name = unit.and_then(|unit| Path::new(&*unit.origin.name).file_name().map(Into::into));
    name.map_or("SCRIPT".to_owned(), |name: std::ffi::OsString| name.to_string_lossy().into_owned())
}

fn options(call: &Call) -> Outcome<Map> {
    let session = call.session;
    let defaults: Map = call.cast(1, "a map, written #{ }")?;
    let mut flags = Flags::new(&script_name(call), &call.text(0)?, &defaults)?;
    session.flags.replace(Some(flags.parser.clone()));
    let words = session.arguments.borrow().last().map(Dynamic::flatten_clone);
    let words: Array = words.and_then(Dynamic::try_cast).unwrap_or_default();
    let stop = match flags.parse(words.iter().map(|word| call.printed(word)).collect()) {
        Ok(values) => return Ok(values),
        Err(stop) => stop,
    };
    if stop.use_stderr() {
        return Err(refuse_call(session, &stop.to_string()));
    }
    session.output.text(&stop.to_string());
    Err(EvalAltResult::Exit(Dynamic::UNIT, Position::NONE).into())
}

fn refuse_call(session: &Session, message: &str) -> Box<EvalAltResult> {
    let message = message.trim_start_matches("error: ").trim_end();
    // Under RUN, a slip must not end the shell, and the caller may catch it.
    if session.arguments.borrow().len() > 1 {
        let cause = message.lines().next().unwrap_or_default();
        return Error::new(cause).with_hint("--help shows how to call the script").into();
    }
    log::error!("{message}");
    session.exit_status.set(Some(WRONG_CALL));
    super::control::stop()
}

fn wrong_call(call: &Call) -> Outcome<()> {
    let cause = call.text(0)?;
    let parser = call.session.flags.borrow().clone();
    let with_usage = parser.map(|mut it| it.error(ErrorKind::InvalidValue, &cause).to_string());
    Err(refuse_call(call.session, &with_usage.unwrap_or(cause)))
}

fn convert_file(call: &Call) -> Result<Receipt> {
    let options = call.options(2, &["selection", "format"])?;
    let selection = options.get("selection", Call::word)?.unwrap_or_default();
    let output = call.path(1)?;
    let implied = Format::of_path(&output).and_then(Format::name).map(String::from);
    let asked = options.get("format", Call::text)?.or(implied);
    let contents = formats::read_to_convert(
        &call.input_path(0)?,
        &selection,
        asked.as_deref().and_then(Format::named),
        Contents::Structure,
        Contents::Sequences,
    )?;
    let usual = if matches!(contents, Contents::Structure(_)) { "pdb" } else { "fasta" };
    if asked.is_none() && !call.names_stream(1) {
        log::warn!(
            "the name {} does not tell a format, so it gets {usual}; the option format (--format) names another",
            output.display()
        );
    }
    write_contents(call, 1, &contents, asked.as_deref().or(Some(usual)))
}

pub(super) fn register(api: &mut Api) {
    api.topic(
        "Reads flags such as `--cutoff 5` from ARGS, by the types of their defaults, and leaves the \
         other words in `arguments`. `--help` prints the usage and ends the script; a wrong flag \
         ends it with status 2. A default may be a map of its `value`, `help`, `short` letter and \
         the `name` of its value; `arguments` may be one of `usage`, `least` and `most`.",
        "let o = options(\"Counts close pairs.\", #{ cutoff: 4.0, verbose: false });\n\
         print(`${o.cutoff} for ${o.arguments}`);",
    )
    .function("options(description: String, defaults: Map) -> Map", options);
    api.topic(
        "Ends the script as a wrong flag does: with this cause, the usage and status 2.",
        r#"if ARGS.len % 2 == 1 { wrong_call("the files must come in pairs"); }"#,
    )
    .function("wrong_call(cause: String)", wrong_call);
    api.topic(
        "The name of the format that a file's extension stands for, or `()`.",
        r#"print(format_of("model.cif.gz"));"#,
    )
    .function("format_of(file: String) -> String", |call| {
        let name = Format::of_path(&call.path(0)?).and_then(Format::name);
        Ok(name.map_or(Dynamic::UNIT, Dynamic::from))
    });
    api.topic(
        "Reads a file of either kind: sequences as an Alignment, or a Structure with a member for \
         each model. With `whole: false`, a structure is what READ would take of it.",
        r#"print(type_of(read_file("trypsin.pdb")));"#,
    )
    .function("read_file(file: String, options?: Map) -> ?", |call| {
        let is_whole = call.options(1, &["whole"])?.get("whole", Call::switch)?.unwrap_or(true);
        Ok(formats::read_either(&call.input_path(0)?, is_whole, Dynamic::from, Dynamic::from)?)
    });
    api.topic(
        "Writes a file in another format, as `sequoia convert` does. The option `selection` cuts \
         out those atoms, and `format` overrides the extension.",
        r#"convert_file("trypsin.pdb", "domain.cif", #{ selection: "A:16-120" });"#,
    )
    .function("convert_file(input: String, output: String, options?: Map) -> Receipt", |call| {
        Ok(convert_file(call)?)
    });
}
