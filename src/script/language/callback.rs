//! Calling a script's function with each item of an array.

use rhai::{Dynamic, EvalAltResult, FnPtr, NativeCallContext};

use crate::script::failure::Outcome;

#[derive(Clone, Copy)]
enum Takes {
    This,
    Item,
    ItemAndIndex,
}

/// The forms that a function may yet turn out to have.
pub(in crate::script) struct Callback(&'static [Takes]);

impl Callback {
    /// Every form that Rhai's `map` allows, in the order in which it tries them.
    pub(in crate::script) const AS_IN_RHAI: Self =
        Self(&[Takes::This, Takes::Item, Takes::ItemAndIndex]);

    /// For a function that has a form with no arguments too, such as `converge`.
    pub(in crate::script) const ITEM_FIRST: Self =
        Self(&[Takes::Item, Takes::ItemAndIndex, Takes::This]);

    /// Calls `f` in the first form that it has, and starts from that form the next time.
    pub(in crate::script) fn call(
        &mut self,
        context: &NativeCallContext,
        f: &FnPtr,
        index: usize,
        item: &mut Dynamic,
    ) -> Outcome<Dynamic> {
        let mut first_refusal = None;
        for (tried, form) in self.0.iter().enumerate() {
            let answer = match form {
                Takes::This => f.call_raw(context, Some(item), []),
                Takes::Item => f.call_raw(context, None, [item.clone()]),
                Takes::ItemAndIndex => {
                    f.call_raw(context, None, [item.clone(), (index as i64).into()])
                }
            };
            match answer {
                Err(error) if matches!(&*error, EvalAltResult::ErrorFunctionNotFound(name, _) if name.starts_with(f.fn_name())) =>
                {
                    first_refusal.get_or_insert(error);
                }
                answer => {
                    // A native function's forms depend on the item's type.
                    if f.is_anonymous() {
                        self.0 = &self.0[tried..];
                    }
                    return answer;
                }
            }
        }
        first_refusal.map_or(Ok(Dynamic::UNIT), Err)
    }
}
