//! A data file given where a script belongs.

use crate::{Error, Result};

/// Catches `sequoia model.pdb`, whose first line would otherwise be an unknown command.
pub(in crate::script) fn refuse_data_as_script(text: &str) -> Result<()> {
    let starts = |marks: &[&str]| marks.iter().any(|mark| text.trim_start().starts_with(mark));
    let (kind, register) = if starts(&[">", "CLUSTAL ", "# STOCKHOLM"]) {
        ("sequences", "SEQ1")
    } else if starts(&["HEADER    ", "ATOM  ", "REMARK ", "CRYST1", "MODEL "])
        || text.contains("\n_atom_site.")
    {
        ("a structure", "STRUCT1")
    } else {
        return Ok(());
    };
    Err(Error::new(format!("this file holds {kind}, not commands"))
        .with_hint(format!("READ {register} FILE reads it")))
}
