//! The weights that `tests/bench/search_model/learn.py` fitted, read when first needed.

use std::sync::LazyLock;

use super::encoder::Encoder;
use super::significance::Ranking;

pub(super) fn encoder() -> &'static Encoder {
    static ENCODER: LazyLock<Encoder> = LazyLock::new(|| {
        Encoder::parse(include_str!("learnt/residues.txt"), include_str!("learnt/segments.txt"))
    });
    &ENCODER
}

pub(super) fn ranking() -> &'static Ranking {
    static RANKING: LazyLock<Ranking> =
        LazyLock::new(|| Ranking::parse(include_str!("learnt/ranking.txt")));
    &RANKING
}
