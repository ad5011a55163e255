//! Lets a whole number serve where Rhai's own functions want a real one.

use rhai::Dynamic;

use crate::script::api::Api;

const REAL_FUNCTIONS: [&str; 13] = [
    "sqrt(x)",
    "exp(x)",
    "ln(x)",
    "log(x)",
    "sin(x)",
    "cos(x)",
    "tan(x)",
    "asin(x)",
    "acos(x)",
    "atan(x)",
    "floor(x)",
    "ceiling(x)",
    "round(x)",
];

/// Rhai tries these only after its own, which take exact types.
pub(super) fn register(api: &mut Api) {
    for declaration in REAL_FUNCTIONS {
        api.internal(declaration, |call| {
            call.context.call_native_fn::<Dynamic>(call.signature.name, (call.real(0)?,))
        });
    }
    api.internal("range(from, to, step)", |call| {
        let bounds = (call.real(0)?, call.real(1)?, call.real(2)?);
        call.context.call_native_fn::<Dynamic>("range", bounds)
    });
}
