// Running something under other variables.

/// `with_vars(settings: Map, f: Fn) -> ?`
///
/// Calls `f` with the variables (or the matrix) that the map names set to its values, and
/// returns the result. They are restored afterwards, even after an error.
///
///     read("seq1", "test1.seq");
///     read("seq2", "test2.seq");
///     print(with_vars(#{ gpen: 2, matrix: "pam250" }, || align().score));
fn with_vars(settings, f) {
    if type_of(f) != "Fn" {
        fail(`with_vars needs a function, not ${type_of(f)}`, "as in || align()");
    }
    let saved = #{};
    for name in settings.keys() {
        saved[name] = get(name);
        // A register cannot be put back by itself, since filling one changes others.
        if type_of(saved[name]) in ["Alignment", "Structure"] {
            fail(
                `${name.to_upper()} is a register, not a variable`,
                "snapshot() and restore(saved) bring registers back"
            );
        }
    }
    let set_each = |values| {
        for name in values.keys() {
            set(name, values[name]);
        }
    };
    let result;
    try {
        set_each.call(settings);
        result = f.call();
    } catch {
        set_each.call(saved);
        throw;
    }
    set_each.call(saved);
    result
}

/// `scan(name: String, values: Array, f: Fn) -> Array`
///
/// Calls `f` at each value of a variable, and returns the results. `f` may take the value as its
/// argument. The variable is restored afterwards.
///
///     read("seq1", "test1.seq");
///     read("seq2", "test2.seq");
///     print(scan("gpen", [2, 5, 10], || random(100).z));
fn scan(name, values, f) {
    let results = [];
    for value in values {
        let settings = #{};
        settings[name] = value;
        results.push(with_vars(settings, if arity(f) == 0 { f } else { f.curry(value) }));
    }
    results
}
