//! One-letter codes for the residue names of the wwPDB and of the common force fields.

/// The parent of each modified or D residue that files often use with no MODRES record, and the
/// names that AMBER, CHARMM and GROMACS give to states of protonation.
const VARIANTS: [(u8, &str); 25] = [
    (b'A', "ABA AIB ALC AYA DAL MAA NAL ORN DAB"),
    (b'B', "ASX"),
    (b'C', "CAF CAS CCS CME CSD CSO CSS CSU CSW CSX CSZ DCY OCS SCH SCY SMC SNC YCM"),
    (b'C', "CYX CYM CYN CYS1 CYS2 CYSH"),
    (b'D', "BFD BHD DAS IAS PHD ASH ASPH ASPP"),
    (b'E', "CGU DGL GMA B3E GLH GLUH GLUP PGLU"),
    (b'F', "DPN MEA PFF PHI PHL ZCL"),
    (b'G', "GL3 SAR"),
    (b'H', "DHI HIC MHS NEP HID HIE HIP HSD HSE HSP HIS1 HISA HISB HISD HISE HISH HISP"),
    (b'I', "DIL IIL IML"),
    (b'K', "ALY DLY KCX KPI LLP LYZ M3L MLY MLZ LYN LSN LYP LYSH LYSN"),
    (b'L', "DLE MLE NLE MK8"),
    (b'M', "MSE CXM FME MED MHO OMT SME"),
    (b'N', "DSG MEN SNN ASN1"),
    (b'O', "PYL"),
    (b'P', "DPR HYP HY3"),
    (b'Q', "DGN MEQ MGN PCA QLN"),
    (b'R', "2MR AGM CIR DAR ARN ARGN"),
    (b'S', "DHA DSN OAS SAC SEB SEP SVA"),
    (b'T', "BMT DTH TPO"),
    (b'U', "SEC"),
    (b'V', "DVA FVA MVA NVA"),
    (b'W', "0AF DTR TOX TRN TRO TRQ"),
    (b'Y', "DTY IYR NIY PTR TPQ TYI TYS TYM"),
    (b'Z', "GLX"),
];

/// The same for nucleotides: those of tRNA and rRNA, the phosphates at a transcript's ends, and the
/// methylated and halogenated ones of DNA.
const MODIFIED_BASES: [(u8, &str); 5] = [
    (b'A', "1MA 2MA 6IA 6MA 6MZ 12A A23 A2M ADP AET AMP ATP MA6 MIA RIA T6A"),
    (b'C', "4AC 4OC 5CM 5FC 5HC 5IC 5MC C5P CBR CBV CCC CDP CTP DOC OMC"),
    (b'G', "1MG 2MG 6OG 7MG 8OG 5GP DDG G7M GDP GTP M2G OMG QUO YG YYG"),
    (b'T', "2DT TTP"),
    (b'U', "2MU 3MU 4SU 5BU 5IU 5MU BRU H2U OMU PSU U5P UDP UMS UR3 UTP"),
];

/// The code of one of the twenty standard amino acids, or X for UNK.
pub(crate) fn standard_letter(name: &str) -> Option<u8> {
    Some(match name {
        "ALA" => b'A',
        "ARG" => b'R',
        "ASN" => b'N',
        "ASP" => b'D',
        "CYS" => b'C',
        "GLN" => b'Q',
        "GLU" => b'E',
        "GLY" => b'G',
        "HIS" => b'H',
        "ILE" => b'I',
        "LEU" => b'L',
        "LYS" => b'K',
        "MET" => b'M',
        "PHE" => b'F',
        "PRO" => b'P',
        "SER" => b'S',
        "THR" => b'T',
        "TRP" => b'W',
        "TYR" => b'Y',
        "VAL" => b'V',
        "UNK" => b'X',
        _ => return None,
    })
}

/// The amino acid that an upper-case letter stands for.
pub(crate) fn name_of(letter: u8) -> &'static str {
    const NAMES: [&str; 26] = [
        "ALA", "ASX", "CYS", "ASP", "GLU", "PHE", "GLY", "HIS", "ILE", "UNK", "LYS", "LEU", "MET",
        "ASN", "PYL", "PRO", "GLN", "ARG", "SER", "THR", "SEC", "VAL", "TRP", "UNK", "TYR", "GLX",
    ];
    NAMES[usize::from(letter - b'A')]
}

/// The code of any amino acid known by name, in either case.
pub(crate) fn letter(name: &str) -> Option<u8> {
    let listed = |name: &str| standard_letter(name).or_else(|| parent_in(&VARIANTS, name));
    standard_letter(name).or_else(|| {
        let name = name.to_ascii_uppercase();
        // AMBER calls the first and last residues of a chain NALA, CALA and so on.
        let terminal = name.strip_prefix(['N', 'C']).filter(|rest| rest.len() == 3);
        listed(&name).or_else(|| listed(terminal?))
    })
}

/// The letter of a standard nucleotide, with or without AMBER's 5 or 3 for a chain's end.
pub(crate) fn standard_base(name: &str) -> Option<u8> {
    let base = name.strip_suffix(['3', '5']).unwrap_or(name);
    let base = base.strip_prefix(['D', 'R']).unwrap_or(base);
    let known = matches!(base, "A" | "C" | "G" | "T" | "U" | "I")
        || matches!(name, "ADE" | "CYT" | "GUA" | "THY" | "URA");
    known.then(|| base.as_bytes()[0])
}

/// The parent's letter for a modified nucleotide that is known by name.
pub(crate) fn modified_base(name: &str) -> Option<u8> {
    parent_in(&MODIFIED_BASES, name)
}

fn parent_in(table: &[(u8, &str)], name: &str) -> Option<u8> {
    Some(table.iter().find(|row| row.1.split(' ').any(|known| known == name))?.0)
}

pub(crate) fn is_nucleotide(name: &str) -> bool {
    standard_base(name).is_some()
}

pub(crate) fn is_water(name: &str) -> bool {
    matches!(name, "HOH" | "DOD" | "H2O" | "WAT" | "SOL" | "SPC") || name.starts_with("TIP")
}
