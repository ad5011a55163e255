// The words of a command line.

/// `split_selection(word: String) -> Map`
///
/// Parts a word such as `1abc.pdb:A:10-200` into its `file` and its `selection`, which is empty if
/// there is none. A file whose own name holds a colon stays whole.
///
///     let given = split_selection("trypsin.pdb:A:16-120");
///     print(structure(given.file, given.selection));
fn split_selection(word) {
    let colon = if word == "" || is_file(word) { -1 } else { word.index_of(':') };
    while colon >= 0 {
        let file = word.sub_string(0, colon);
        if file == "-" || file.starts_with("/dev/") || (file != "" && is_file(file)) {
            return #{ file: file, selection: word.sub_string(colon + 1) };
        }
        colon = word.index_of(':', colon + 1);
    }
    #{ file: word, selection: "" }
}
