// What all_vs_all.rhai and one_vs_all.rhai share: their arguments and their table.

// Takes a word such as 3/16 out of the arguments, unless a file has that name.
fn arguments(words) {
    let at = words.index_of(|word| {
        let parts = word.split("/");
        parts.len == 2 && parts.all(|part| is_count(part)) && !is_file(word) && !is_folder(word)
    });
    let shard = if at >= 0 { words.remove(at) } else { "1/1" };
    #{ shard: shard, words: words }
}

fn mode_option() {
    #{ value: "auto", name: "NAME", help: `The OVERLAY command to run: ${overlay_modes().join(", ")}` }
}

fn is_count(text) {
    text != "" && text.to_chars().all(|digit| digit >= '0' && digit <= '9')
}

fn print_header() {
    print(tsv_line(pair_columns()));
}

fn print_row(row) {
    let cells = [];
    for column in pair_columns() {
        let value = row[column];
        cells.push(if type_of(value) == "f64" { fixed(value, 4) } else { value });
    }
    print(tsv_line(cells));
}
