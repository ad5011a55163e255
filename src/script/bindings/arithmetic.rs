//! Lets a whole number serve where Rhai's own functions want a real one, and mends their range.

use rhai::{Dynamic, NativeCallContext};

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

pub(super) fn register(api: &mut Api) {
    // Rhai tries these only after its own, which take exact types.
    for declaration in REAL_FUNCTIONS {
        api.internal(declaration, |call| {
            call.context.call_native_fn::<Dynamic>(call.signature.name, (call.real(0)?,))
        });
    }
    api.internal("range(from, to, step)", |call| {
        let bounds = (call.real(0)?, call.real(1)?, call.real(2)?);
        call.context.call_native_fn::<Dynamic>("range", bounds)
    });
    // Ten steps of 0.1 fall just short of 1, which would let in the end that a range leaves out.
    api.engine.register_fn("range", |context: NativeCallContext, from: f64, to: f64, step: f64| {
        let before_end = if step.is_finite() { to - 1e-9 * step } else { to };
        context.call_native_fn::<Dynamic>("range", (from..before_end, step))
    });
}
