//! Rows, alignments, structures and matrices in a session.

use super::codec::{Reader, Stored, Writer, damaged, require};
use crate::model::{GAP, MarkedGap};
use crate::superpose::holds_rows;
use crate::{Alignment, Matrix, Member, Result, Sequence, Structure};

/// A row of no particular letters that remembers these residues of a member.
fn remembering(member: &Member, residues: &[usize]) -> Result<Sequence> {
    let count = member.residues.len();
    require(
        residues.iter().all(|&index| index < count),
        "a row has residues that its member lacks",
    )?;
    Ok(Sequence::from_letters("", vec![b'X'; count]).of_member(member).keep_columns(residues))
}

impl Stored for Sequence {
    fn put(&self, writer: &mut Writer) {
        writer.put_text(self.title());
        writer.put_list(self.bytes());
        writer.put(&(self.first(), self.weight()));
        writer.put(&self.origin().map(|origin| {
            let residues: Vec<usize> =
                (0..origin.len()).map(|letter| origin.index(letter)).collect();
            (origin.member().clone(), residues)
        }));
        let gaps = self.marked_gaps().iter().map(|gap| (gap.residues_before, gap.signs.to_vec()));
        writer.put(&gaps.collect::<Vec<_>>());
        writer.put(&(self.offsets().cloned(), self.polymer()));
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        let (title, text): (String, Vec<u8>) = reader.take()?;
        let is_letter = |&letter: &u8| letter.is_ascii_alphabetic() || letter == GAP;
        require(text.iter().all(is_letter), "a row holds more than letters and gaps")?;
        let (first, weight) = reader.take()?;
        let mut row = match reader.take::<Option<(Member, Vec<usize>)>>()? {
            Some((member, residues)) => remembering(&member, &residues)?.with_letters(text),
            None => Self::from_letters("", text),
        };
        row.set_title(&title);
        row.set_first(first);
        row.set_weight(weight).map_err(|error| damaged(error.cause()))?;
        let (gaps, length): (Vec<(usize, Vec<u8>)>, _) = (reader.take()?, row.len());
        let fits = |(before, signs): &(usize, Vec<u8>)| *before <= length && signs.is_ascii();
        require(
            gaps.iter().all(fits) && gaps.is_sorted_by(|a, b| a.0 < b.0),
            "a row's breaks are out of place",
        )?;
        let gap = |(residues_before, signs): (_, Vec<u8>)| MarkedGap {
            residues_before,
            signs: signs.into(),
        };
        row.set_marked_gaps(gaps.into_iter().map(gap).collect());
        row.set_offsets(reader.take()?);
        row.set_polymer(reader.take()?);
        Ok(row)
    }
}

impl Stored for Alignment {
    fn put(&self, writer: &mut Writer) {
        writer.put_list(self.rows());
        writer.put(&self.confidence().map(<[f32]>::to_vec));
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        let alignment = Self::new(reader.take()?);
        let Some(confidence) = reader.take::<Option<Vec<f32>>>()? else {
            return Ok(alignment);
        };
        require(confidence.len() == alignment.width(), "a column lacks its confidence")?;
        Ok(alignment.with_confidence(confidence))
    }
}

impl Stored for Structure {
    fn put(&self, writer: &mut Writer) {
        writer.put_list(self.members());
        writer.put(self.alignment());
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        let (members, alignment): (Vec<Member>, Alignment) = reader.take()?;
        let lengths = members.iter().map(|member| member.residues.len());
        let cause = "a structure's rows are not those of its members";
        require(lengths.eq(alignment.rows().iter().map(Sequence::len)), cause)?;
        let structure = Self::new(members, alignment);
        require(holds_rows(structure.alignment(), &structure, &Self::default()), cause)?;
        Ok(structure)
    }
}

impl Stored for Matrix {
    fn put(&self, writer: &mut Writer) {
        writer.put_text(self.name());
        writer.put_list(self.letters());
        writer.put(self.table());
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        let (name, letters): (String, Vec<u8>) = reader.take()?;
        let table: [[f64; 26]; 26] = reader.take()?;
        require(
            (1..=26).contains(&letters.len())
                && letters.iter().all(u8::is_ascii_uppercase)
                && table.as_flattened().iter().all(|score| score.is_finite()),
            "its matrix is not one of letters and numbers",
        )?;
        let place = |index: usize| usize::from(letters[index] - b'A');
        Ok(Self::from_fn(&name, &letters, |i, j| table[place(i)][place(j)]))
    }
}
