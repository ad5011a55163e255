//! The colours that all visual reports share.

use std::f64::consts::TAU;
use std::fmt;

use crate::model::Polymer;
use crate::report::residue_class::ResidueClass;

/// Red, green and blue, as in `0xrrggbb`. It prints as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Colour(pub(super) u32);

impl Colour {
    /// What this colour looks like at an opacity over white.
    pub(super) fn tint(self, opacity: f64) -> Self {
        let fade = |channel: u8| (255.0 - opacity * f64::from(255 - channel)).round() as u8;
        let [_, red, green, blue] = self.0.to_be_bytes().map(fade);
        Self(u32::from_be_bytes([0, red, green, blue]))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "#{:06x}", self.0)
    }
}

/// How strongly a residue is filled at each shade of conservation.
pub(super) const SHADE_OPACITY: [f64; 4] = [0.0, 0.14, 0.3, 0.62];

/// Each class of a kind of polymer, with its name in a key and its colour.
pub(super) fn classes(polymer: Polymer) -> &'static [(ResidueClass, &'static str, Colour)] {
    match polymer {
        Polymer::Protein => &[
            (ResidueClass::Hydrophobic, "hydrophobic", Colour(0x4a8fe7)),
            (ResidueClass::Aromatic, "aromatic", Colour(0x1fb5c4)),
            (ResidueClass::Positive, "positive", Colour(0xee5648)),
            (ResidueClass::Negative, "negative", Colour(0xb060dc)),
            (ResidueClass::Polar, "polar", Colour(0x45b556)),
            (ResidueClass::Cysteine, "Cys", Colour(0xf576b4)),
            (ResidueClass::Glycine, "Gly", Colour(0xf2902e)),
            (ResidueClass::Proline, "Pro", Colour(0xd4bd17)),
        ],
        Polymer::Nucleic => &[
            (ResidueClass::Adenine, "adenine", Colour(0x45b556)),
            (ResidueClass::Cytosine, "cytosine", Colour(0xd4bd17)),
            (ResidueClass::Guanine, "guanine", Colour(0xee5648)),
            (ResidueClass::Thymine, "thymine, uracil", Colour(0x4a8fe7)),
        ],
    }
}

pub(super) fn letter_colour(letter: u8, polymer: Polymer) -> Option<Colour> {
    let wanted = ResidueClass::of(letter, polymer)?;
    let (_, _, colour) = classes(polymer).iter().find(|(class, ..)| *class == wanted)?;
    Some(*colour)
}

/// The first two stay apart under the common kinds of colour blindness. After the tenth, hues go
/// round by the golden angle, so that none repeats.
pub(super) fn member_colour(member: usize) -> Colour {
    const COLOURS: [u32; 10] = [
        0x2b7bd6, 0xf08a1c, 0x27a567, 0xd9519b, 0x8b67e0, 0x1cb3c9, 0xdc4a3d, 0xa6a81c, 0xa9724a,
        0x6f8499,
    ];
    const GOLDEN_ANGLE: f64 = 2.399_963;
    /// The middle and the swing of each channel: a dark, a light and a vivid shade in turn.
    const SHADES: [(f64, f64); 3] = [(85.0, 65.0), (175.0, 65.0), (125.0, 110.0)];

    COLOURS.get(member).copied().map(Colour).unwrap_or_else(|| {
        let (hue, (middle, swing)) = (member as f64 * GOLDEN_ANGLE, SHADES[member % SHADES.len()]);
        let channel = |third: f64| (middle + swing * (hue - third * TAU / 3.0).cos()) as u8;
        Colour(u32::from_be_bytes([0, channel(0.0), channel(1.0), channel(2.0)]))
    })
}
