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
        __fail(`with_vars needs a function, not ${type_of(f)}`, "as in || align()");
    }
    let saved = #{};
    for name in settings.keys() {
        saved[name] = __variable(name);
    }
    let result;
    try {
        set_each(settings);
        result = f.call();
    } catch {
        set_each(saved);
        throw;
    }
    set_each(saved);
    result
}

private fn set_each(settings) {
    for name in settings.keys() {
        set(name, settings[name]);
    }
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
        results.push(with_vars(settings, if __arity(f) == 0 { f } else { f.curry(value) }));
    }
    results
}
