//! Numbers, text, lists and shared values as bytes.

use std::any::{Any, TypeId};
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;

use compact_str::CompactString;

use crate::model::limits::push;
use crate::{Error, Result};

pub(crate) fn damaged(how: &str) -> Error {
    Error::new(format!("this session is damaged: {how}"))
}

pub(crate) fn require(holds: bool, otherwise: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(damaged(otherwise)) }
}

/// A value that a session can hold. It takes at least one byte.
pub(crate) trait Stored: Sized {
    fn put(&self, writer: &mut Writer);

    /// Refuses whatever breaks an invariant that other code relies on.
    fn take(reader: &mut Reader) -> Result<Self>;
}

/// With the type, since empty lists of different types may lie in one place.
type Address = (TypeId, *const ());

#[derive(Default)]
pub(crate) struct Writer {
    bytes: Vec<u8>,
    /// The number of each shared value so far, by its address. Keeping it keeps the address its own.
    shared: HashMap<Address, (usize, Box<dyn Any>)>,
}

impl Writer {
    pub(crate) fn put(&mut self, value: &impl Stored) {
        value.put(self);
    }

    pub(crate) fn put_list<T: Stored>(&mut self, items: &[T]) {
        self.put(&items.len());
        items.iter().for_each(|item| self.put(item));
    }

    pub(crate) fn put_text(&mut self, text: &str) {
        self.put_list(text.as_bytes());
    }

    /// The number of an equal pointer that came before, or else the value itself.
    fn put_shared<T: ?Sized + 'static>(&mut self, value: &Arc<T>, put: fn(&mut Self, &T)) {
        let address = (TypeId::of::<T>(), Arc::as_ptr(value).cast());
        let earlier = self.shared.get(&address).map(|&(number, _)| number);
        self.put(&earlier);
        if earlier.is_none() {
            put(self, value);
            self.shared.insert(address, (self.shared.len(), Box::new(Arc::clone(value))));
        }
    }

    pub(super) fn finish(self) -> Vec<u8> {
        self.bytes
    }
}

pub(crate) struct Reader<'a> {
    rest: &'a [u8],
    shared: Vec<Box<dyn Any>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, shared: Vec::new() }
    }

    pub(crate) fn take<T: Stored>(&mut self) -> Result<T> {
        T::take(self)
    }

    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (bytes, rest) =
            self.rest.split_first_chunk().ok_or_else(|| damaged("it ends early"))?;
        self.rest = rest;
        Ok(*bytes)
    }

    fn take_shared<T: Clone + 'static>(&mut self, take: fn(&mut Self) -> Result<T>) -> Result<T> {
        if let Some(number) = self.take::<Option<usize>>()? {
            let earlier = self.shared.get(number).and_then(|value| value.downcast_ref());
            return earlier.cloned().ok_or_else(|| damaged("it refers to a value that it lacks"));
        }
        let value = take(self)?;
        self.shared.push(Box::new(value.clone()));
        Ok(value)
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }
}

/// Stores a struct as these fields, and checks it when it is read. All must be named; those after
/// a `;` are no part of the value, and start afresh.
macro_rules! stored_fields {
    ($kind:ident { $($field:ident),* $(; $($fresh:ident),*)? } $(, $check:expr)?) => {
        impl Stored for $kind {
            fn put(&self, writer: &mut Writer) {
                $(writer.put(&self.$field);)*
            }

            fn take(reader: &mut Reader) -> Result<Self> {
                let value = Self { $($field: reader.take()?,)* $($($fresh: Default::default(),)*)? };
                $($check(&value)?;)?
                Ok(value)
            }
        }
    };
}
pub(crate) use stored_fields;

macro_rules! stored_numbers {
    ($($kind:ty),*) => {$(
        impl Stored for $kind {
            fn put(&self, writer: &mut Writer) {
                writer.bytes.extend(self.to_le_bytes());
            }

            fn take(reader: &mut Reader) -> Result<Self> {
                reader.bytes().map(Self::from_le_bytes)
            }
        }
    )*};
}
stored_numbers!(u8, i8, u32, i32, u64, i64, u128, f32, f64);

/// Stores a type as another, from which not every value leads back.
macro_rules! stored_as {
    ($($kind:ty: $other:ty, $there:expr, $back:expr;)*) => {$(
        impl Stored for $kind {
            fn put(&self, writer: &mut Writer) {
                let there: fn(&Self) -> $other = $there;
                writer.put(&there(self));
            }

            fn take(reader: &mut Reader) -> Result<Self> {
                let back: fn($other) -> Option<Self> = $back;
                back(reader.take()?).ok_or_else(|| damaged("it holds an impossible value"))
            }
        }
    )*};
}
pub(crate) use stored_as;

stored_as! {
    bool: u8, |&is| is.into(), |byte| (byte < 2).then_some(byte == 1);
    usize: u64, |&count| count as u64, |count| count.try_into().ok();
    char: u32, |&letter| letter.into(), char::from_u32;
    String: Vec<u8>, |text| text.as_bytes().into(), |bytes| String::from_utf8(bytes).ok();
    CompactString: String, |text| text.as_str().into(), |text| Some(text.into());
    Range<usize>: [usize; 2], |it| [it.start, it.end], |[a, b]| (a <= b).then_some(a..b);
}

impl<T: Stored> Stored for Option<T> {
    fn put(&self, writer: &mut Writer) {
        writer.put(&self.is_some());
        self.iter().for_each(|value| writer.put(value));
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        reader.take::<bool>()?.then(|| reader.take()).transpose()
    }
}

impl<A: Stored, B: Stored> Stored for (A, B) {
    fn put(&self, writer: &mut Writer) {
        writer.put(&self.0);
        writer.put(&self.1);
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        Ok((reader.take()?, reader.take()?))
    }
}

impl<T: Stored + Copy + Default, const N: usize> Stored for [T; N] {
    fn put(&self, writer: &mut Writer) {
        self.iter().for_each(|item| writer.put(item));
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        let mut items = [T::default(); N];
        for item in &mut items {
            *item = reader.take()?;
        }
        Ok(items)
    }
}

impl<T: Stored> Stored for Vec<T> {
    fn put(&self, writer: &mut Writer) {
        writer.put_list(self);
    }

    /// The list grows as it is read, so a false length costs no memory.
    fn take(reader: &mut Reader) -> Result<Self> {
        let mut items = Vec::new();
        for _ in 0..reader.take::<usize>()? {
            push(&mut items, reader.take()?)?;
        }
        Ok(items)
    }
}

impl<K: Stored + Ord, V: Stored> Stored for BTreeMap<K, V> {
    fn put(&self, writer: &mut Writer) {
        writer.put(&self.len());
        for (key, value) in self {
            writer.put(key);
            writer.put(value);
        }
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        Ok(reader.take::<Vec<(K, V)>>()?.into_iter().collect())
    }
}

impl<T: Stored + 'static> Stored for Arc<T> {
    fn put(&self, writer: &mut Writer) {
        writer.put_shared(self, |writer, value| writer.put(value));
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        reader.take_shared(|reader| reader.take().map(Arc::new))
    }
}

impl<T: Stored + 'static> Stored for Arc<[T]> {
    fn put(&self, writer: &mut Writer) {
        writer.put_shared(self, Writer::put_list);
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        reader.take_shared(|reader| reader.take::<Vec<T>>().map(Into::into))
    }
}
