// Arrays from other things.

/// `to_array(items) -> Array`
///
/// The items of a range, or of anything else that `for` can go through.
///
///     print(to_array(range(10, 3, -2)));
fn to_array(items) {
    let all = [];
    for item in items {
        all.push(item);
    }
    all
}
