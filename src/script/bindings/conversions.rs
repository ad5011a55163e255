//! Values as maps, JSON and rounded text.

use std::any::TypeId;
use std::rc::Rc;

use rhai::{Dynamic, Map};
use serde_json::Value;

use crate::script::api::Api;
use crate::script::call::Call;
use crate::script::session::Session;
use crate::{Error, Result};

const DEEPEST_JSON: usize = 100;

fn json(value: &Dynamic, session: &Session, depth: usize) -> Result<Value> {
    if depth > DEEPEST_JSON {
        return Err(Error::new(format!("the value is nested more than {DEEPEST_JSON} deep")));
    }
    let inner = |value: &Dynamic| json(value, session, depth + 1);
    if let Ok(items) = value.as_array_ref() {
        return items.iter().map(inner).collect();
    }
    if let Some(map) = session.fields_of(value) {
        let fields = map.iter().map(|(key, value)| Ok((key.to_string(), inner(value)?)));
        return fields.collect::<Result<_>>().map(Value::Object);
    }
    Ok(json_scalar(value).unwrap_or_else(|| value.to_string().into()))
}

/// A number, a switch, text or `()`.
pub(super) fn json_scalar(value: &Dynamic) -> Option<Value> {
    (value.as_int().map(Value::from))
        .or(value.as_float().map(Value::from))
        .or(value.as_bool().map(Value::from))
        .or(value.as_unit().map(Value::from))
        .or_else(|_| value.as_immutable_string_ref().map(|text| Value::from(text.as_str())))
        .ok()
}

fn fixed(call: &Call) -> Result<String> {
    let small = |argument: usize| {
        let count = usize::try_from(call.whole(argument)?).ok().filter(|&count| count <= 100);
        count.ok_or_else(|| call.refuse(argument, "from 0 to 100"))
    };
    let (decimals, width) = (small(1)?, if call.has(2) { small(2)? } else { 0 });
    let number = call.value(0).as_float().or_else(|_| call.real(0))?;
    Ok(format!("{number:width$.decimals$}"))
}

pub(super) fn register(api: &mut Api) {
    let result = r#"let result = align(sequences("test1.seq"), sequences("test2.seq"));"#;
    api.topic(
        "The properties of a result or of any other value of ours, as a map.",
        &format!("{result}\nprint(result.to_map().keys());"),
    )
    .function("to_map(value) -> Map", |call| {
        let map = call.cast::<Map>(0, "a result, or another value with properties");
        Ok(call.session.properties_of(call.value(0)).map_or(map, Ok)?)
    });
    api.topic(
        "Any value as JSON. A number that is not finite becomes null.",
        &format!("{result}\nprint(result.to_json());"),
    )
    .function("to_json(value) -> String", |call| {
        Ok(json(call.value(0), call.session, 0)?.to_string())
    });
    // Rhai's own `to_json` takes maps, and knows nothing of our values inside them.
    let session = Rc::clone(api.session);
    api.engine.register_raw_fn("to_json", [TypeId::of::<Map>()], move |_, arguments| {
        Ok(json(arguments[0], &session, 0)?.to_string())
    });
    api.topic(
        "A number with so many decimals, padded on the left to a width.",
        "print(fixed(3.14159, 2, 8));",
    )
    .function("fixed(number: float, decimals: int, width?: int) -> String", |call| {
        Ok(fixed(call)?)
    });
}
