//! The checksum of sessions, indexes and the coordinates beside a viewer's script.

/// CRC-32, as in gzip.
pub(crate) fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum()
}
