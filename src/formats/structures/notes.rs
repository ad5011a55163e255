//! SEQUOIA's own annotations of a structure file: remarks in PDB, and a category in mmCIF.

const REMARK: &str = "REMARK 999 SEQUOIA";

/// One piece of one fact about a model. The value is a word with no quotes.
pub(super) struct Note {
    pub(super) model: i32,
    pub(super) key: String,
    pub(super) value: String,
}

impl Note {
    pub(super) fn from_words([model, key, value]: [&str; 3]) -> Option<Self> {
        Some(Self { model: model.parse().ok()?, key: key.to_owned(), value: value.to_owned() })
    }

    pub(super) fn from_remark(line: &str) -> Option<Self> {
        let mut words = line.strip_prefix(REMARK)?.split_whitespace();
        Self::from_words([words.next()?, words.next()?, words.next().unwrap_or("")])
    }

    pub(super) fn to_remark(&self) -> String {
        format!("{REMARK} {:3} {:8} {}", self.model, self.key, self.value)
    }
}
