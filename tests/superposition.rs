//! The structure commands on real files, through the public interface.

use sequoia::align::{Draws, Penalties, align};
use sequoia::formats::{read_structure, write_structure};
use sequoia::superpose::{Criteria, auto_overlay, overlay, overlay_many, superpose};
use sequoia::{Alignment, Matrix, Monitor, Point, Result, Sequence, Structure};

fn example(name: &str) -> Result<Structure> {
    let root = env!("CARGO_MANIFEST_DIR");
    read_structure(format!("{root}/scripts/data/{name}.pdb"), None)
}

/// For each column, the position of the member's residue there, if that is upper case.
fn capitals(structure: &Structure, member: usize) -> Vec<Option<Point>> {
    let mut residues = structure.members()[member].residues().iter();
    let place = |letter: char| {
        let residue = (letter != '-').then(|| residues.next()).flatten()?;
        letter.is_ascii_uppercase().then(|| residue.position())
    };
    structure.alignment().rows()[member].text().chars().map(place).collect()
}

/// Residue k with residue k. The TM-scores and RMSD are those of `TMalign -I`, and the LDDT was
/// worked out with numpy.
#[test]
fn scores_are_those_of_other_programs() -> Result<()> {
    for (first, second, expected) in [
        ("zinc_fingers/zf_1ard", "zinc_fingers/zf_1paa", [0.65978, 0.64835, 2.11, 0.85238]),
        ("zinc_fingers/zf_1sp1", "zinc_fingers/zf_1zaa1", [0.30948, 0.30282, 5.03, 0.54866]),
        ("trypsin", "elastase", [0.20305, 0.19457, 17.76, 0.20763]),
    ] {
        let (fixed, mobile) = (example(first)?, example(second)?);
        let width = mobile.alignment().width();
        let padded = |structure: &Structure| {
            let letters = structure.alignment().rows()[0].text();
            Sequence::new("row", &format!("{letters:-<width$}"))
        };
        let fit =
            superpose(&fixed, &mobile, &Alignment::new(vec![padded(&fixed)?, padded(&mobile)?]))?;
        let found = [fit.tm1(), fit.tm2(), fit.rmsd(), fit.lddt()];
        for ((found, expected), tolerance) in
            found.iter().zip(expected).zip([0.005, 0.005, 0.005, 1e-4])
        {
            assert!((found - expected).abs() < tolerance, "{first}: {found} is not {expected}");
        }
    }
    Ok(())
}

#[test]
fn stepping_dcutoff_nears_the_automatic_overlay() -> Result<()> {
    let (fixed, mobile) = (example("trypsin")?, example("elastase")?);
    let (penalties, monitor, draws) =
        (Penalties::default(), Monitor::default(), &mut Draws::new(1));
    let matrix = Matrix::default();
    let start = align(fixed.alignment(), mobile.alignment(), &matrix, &penalties, draws, &monitor)?;
    let mut fit = superpose(&fixed, &mobile, &start.alignment)?;
    let mut criteria = Criteria::default();
    for dcutoff in [10.0, 8.0, 6.0, 4.0] {
        criteria.dcutoff = dcutoff;
        fit = overlay(&fixed, &mobile, fit.alignment(), &criteria, &penalties, draws, &monitor)?;
    }
    assert!(fit.equivalences() > 170 && fit.rmsd() < 1.5 && !fit.is_chance());
    let auto = auto_overlay(&fixed, &mobile, Some(fit.alignment()), &criteria, &monitor)?;
    assert!((0.0..0.03).contains(&(auto.tm_score() - fit.tm_score())));
    Ok(())
}

#[test]
fn the_written_file_has_the_reported_rmsd() -> Result<()> {
    let (criteria, monitor) = (Criteria::default(), Monitor::default());
    let pair = [example("trypsin")?, example("elastase")?];
    let fixed = overlay_many(&pair, &criteria, &monitor)?.overlay;
    let fit = auto_overlay(&fixed, &example("protease_sgt")?, None, &criteria, &monitor)?;
    let fit = superpose(&fixed, &example("protease_sgt")?, fit.alignment())?;

    let folder = tempfile::tempdir().expect("a temporary folder");
    for name in ["overlay.pdb", "overlay.cif"] {
        let path = folder.path().join(name);
        write_structure(&fit.overlay(), &path, None)?;
        let written = read_structure(&path, None)?;
        let squares: Vec<f64> = ([0, 1].into_iter())
            .flat_map(|member| capitals(&written, member).into_iter().zip(capitals(&written, 2)))
            .filter_map(|(here, there)| here.zip(there))
            .map(|(here, there)| here.iter().zip(there).map(|(a, b)| (a - b).powi(2)).sum())
            .collect();
        assert_eq!(squares.len(), fit.equivalences());
        let rmsd = (squares.iter().sum::<f64>() / squares.len() as f64).sqrt();
        assert!((rmsd - fit.rmsd()).abs() < 2e-4, "{rmsd} is not {}", fit.rmsd());
    }
    Ok(())
}
