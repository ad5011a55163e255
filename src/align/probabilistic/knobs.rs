macro_rules! k {
    ($n:ident, $v:expr) => {
        ($v as f32)
    };
}
pub(super) use k;
