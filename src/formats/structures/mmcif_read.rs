pub(super) fn read(_: &str) -> crate::Result<super::models::Entry> {
    Err(crate::Error::new("mmCIF cannot be read yet"))
}
