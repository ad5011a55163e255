// Assertions that need nothing but Rhai.

fn same(found, expected) {
    if type_of(found) != type_of(expected) || found != expected {
        throw `expected ${expected} (${type_of(expected)}), found ${found} (${type_of(found)})`;
    }
}

fn that(condition) {
    same(condition, true);
}

fn within(found, low, high) {
    same(type_of(found), type_of(low));
    if !(found >= low && found <= high) {
        throw `expected ${low} to ${high}, found ${found}`;
    }
}

fn near(found, expected) {
    within(found, expected - 0.002, expected + 0.002);
}

fn holds(text, part) {
    if !text.contains(part) {
        throw `${part} is not in ${text}`;
    }
}

fn each(rows, field, expected) {
    let found = [];
    for row in rows {
        found.push(row.to_map()[field]);
    }
    same(found, expected);
}
