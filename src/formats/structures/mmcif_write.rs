pub(super) fn write(_: &crate::Structure) -> crate::Result<String> {
    Err(crate::Error::new("mmCIF cannot be written yet"))
}
