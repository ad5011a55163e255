//! What a session file holds of a script's own: its functions and `let` variables.

use std::any::Any;

use rhai::{Array, Dynamic, Map};

use super::syntax::Dialect;
use crate::formats::session::{Reader, Stored, Writer, damaged, require, stored_as, stored_fields};
use crate::superpose::Fit;
use crate::workspace::Workspace;
use crate::{Alignment, Matrix, Result, Sequence, Structure, Transform};

/// Arrays and maps may lie this deep in one another.
const DEEPEST: usize = 64;

pub(super) struct SavedSession {
    pub(super) workspace: Workspace,
    pub(super) functions: Vec<SavedFunction>,
    pub(super) variables: Vec<SavedVariable>,
}

pub(super) struct SavedFunction {
    pub(super) text: String,
    pub(super) dialect: Dialect,
    /// Its `SCRIPT_DIR`.
    pub(super) folder: String,
}

#[derive(Clone)]
pub(super) struct SavedVariable {
    pub(super) name: String,
    pub(super) is_constant: bool,
    pub(super) value: Dynamic,
}

stored_fields!(SavedSession { workspace, functions, variables });
stored_fields!(SavedFunction { text, dialect, folder });
stored_fields!(SavedVariable { name, is_constant, value });
stored_as! {
    Dialect: bool, |&dialect| dialect == Dialect::Mixed,
        |is_mixed| Some(if is_mixed { Dialect::Mixed } else { Dialect::Plain });
}

/// A type that is stored whole, after its tag.
struct StoredType {
    tag: u8,
    is: fn(&Dynamic) -> bool,
    put: fn(&Dynamic, &mut Writer),
    take: fn(&mut Reader) -> Result<Dynamic>,
}

const fn leaf<T: Stored + Any + Clone>(tag: u8) -> StoredType {
    StoredType {
        tag,
        is: Dynamic::is::<T>,
        put: |value, writer| value.clone().try_cast::<T>().iter().for_each(|it| writer.put(it)),
        take: |reader| reader.take::<T>().map(Dynamic::from),
    }
}

const LEAVES: [StoredType; 12] = [
    leaf::<bool>(b'b'),
    leaf::<i64>(b'i'),
    leaf::<f64>(b'f'),
    leaf::<char>(b'c'),
    leaf::<String>(b't'),
    leaf::<Sequence>(b'R'),
    leaf::<Alignment>(b'A'),
    leaf::<Structure>(b'S'),
    leaf::<Matrix>(b'M'),
    leaf::<Transform>(b'T'),
    leaf::<Fit>(b'F'),
    leaf::<Workspace>(b'W'),
];
const UNIT: u8 = b'0';
const ARRAY: u8 = b'[';
const MAP: u8 = b'{';

/// Whether a session can hold this value, which lies `depth` deep in another.
pub(super) fn can_be_saved(value: &Dynamic, depth: usize) -> bool {
    let inner = |item: &Dynamic| depth < DEEPEST && can_be_saved(item, depth + 1);
    match (value.as_array_ref(), value.as_map_ref()) {
        (Ok(items), _) => items.iter().all(inner),
        (_, Ok(fields)) => fields.values().all(inner),
        _ => value.is_unit() || LEAVES.iter().any(|leaf| (leaf.is)(value)),
    }
}

fn take_value(reader: &mut Reader, depth: usize) -> Result<Dynamic> {
    require(depth <= DEEPEST, "a value is nested too deep")?;
    match reader.take()? {
        UNIT => Ok(Dynamic::UNIT),
        ARRAY => {
            let items = (0..reader.take::<usize>()?).map(|_| take_value(reader, depth + 1));
            items.collect::<Result<Array>>().map(Into::into)
        }
        MAP => {
            let fields = (0..reader.take::<usize>()?)
                .map(|_| Ok((reader.take::<String>()?.into(), take_value(reader, depth + 1)?)));
            fields.collect::<Result<Map>>().map(Into::into)
        }
        tag => {
            let leaf = LEAVES.iter().find(|leaf| leaf.tag == tag);
            (leaf.ok_or_else(|| damaged("a value has no type"))?.take)(reader)
        }
    }
}

/// For the values that [`can_be_saved`].
impl Stored for Dynamic {
    fn put(&self, writer: &mut Writer) {
        if let Ok(items) = self.as_array_ref() {
            writer.put(&ARRAY);
            writer.put_list(&items);
        } else if let Ok(fields) = self.as_map_ref() {
            writer.put(&(MAP, fields.len()));
            for (name, value) in fields.iter() {
                writer.put_text(name);
                writer.put(value);
            }
        } else if let Some(leaf) = LEAVES.iter().find(|leaf| (leaf.is)(self)) {
            writer.put(&leaf.tag);
            (leaf.put)(self, writer);
        } else {
            writer.put(&UNIT);
        }
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        take_value(reader, 0)
    }
}
