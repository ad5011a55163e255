//! The workspace in a session file.

use serde_json::Value;

use super::{Setting, Variable, Variables, Workspace};
use crate::Result;
use crate::formats::session::{Reader, Stored, Writer, damaged, stored_fields};

stored_fields!(Workspace {
    seq1,
    seq2,
    align,
    struct1,
    struct2,
    overlay,
    matrix,
    variables,
    placement,
    searched,
    draws,
    last_shuffles,
    trace
});

impl Stored for Setting {
    fn put(&self, writer: &mut Writer) {
        match *self {
            Self::Real(value) => writer.put(&(b'r', value)),
            Self::Whole(value) => writer.put(&(b'w', value)),
            Self::Switch(value) => writer.put(&(b's', value)),
        }
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        match reader.take()? {
            b'r' => reader.take().map(Self::Real),
            b'w' => reader.take().map(Self::Whole),
            b's' => reader.take().map(Self::Switch),
            _ => Err(damaged("a variable has no type")),
        }
    }
}

impl Stored for Variables {
    fn put(&self, writer: &mut Writer) {
        writer.put_list(&Variable::ALL.map(|it| (it.name().to_owned(), self.get(it))));
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        let mut variables = Self::default();
        for (name, value) in reader.take::<Vec<(String, Setting)>>()? {
            let variable =
                Variable::named(&name).ok_or_else(|| damaged("a variable is unknown"))?;
            variables.set(variable, value).map_err(|error| damaged(error.cause()))?;
        }
        Ok(variables)
    }
}

/// A row of the trace. JSON's own text would not give every number back exactly.
impl Stored for serde_json::Map<String, Value> {
    fn put(&self, writer: &mut Writer) {
        let cell = |(name, cell): (&String, &Value)| {
            let setting = (cell.as_i64().map(Setting::Whole))
                .or(cell.as_f64().map(Setting::Real))
                .or(cell.as_bool().map(Setting::Switch));
            (name.clone(), (setting, cell.as_str().map(String::from)))
        };
        writer.put(&self.iter().map(cell).collect::<Vec<_>>());
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        let cell = |(name, (setting, text)): (String, (Option<Setting>, Option<String>))| {
            let value = match setting {
                Some(Setting::Whole(value)) => value.into(),
                Some(Setting::Real(value)) => value.into(),
                Some(Setting::Switch(value)) => value.into(),
                None => text.into(),
            };
            (name, value)
        };
        Ok(reader.take::<Vec<_>>()?.into_iter().map(cell).collect())
    }
}
