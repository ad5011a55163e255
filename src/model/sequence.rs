//! One row of an alignment.

use std::sync::Arc;

use super::{Error, Member, Polymer, ResidueNumber, Result, RowOrigin};

/// The one gap character that rows hold; `.` and `~` become this on the way in.
pub(crate) const GAP: u8 = b'-';

/// The twenty standard residue types, in the order of the published matrices.
pub(crate) const AMINO_ACIDS: &[u8; 20] = b"ARNDCQEGHILKMFPSTWYV";

/// Products of weights must stay well inside single precision.
const WEIGHTS: std::ops::RangeInclusive<f64> = 1e-6..=1e6;

/// A titled row of letters and gaps, with a weight and the number of its first residue.
#[derive(Clone, Debug)]
pub struct Sequence {
    // A new field must also be stored, in `formats/session/values.rs`.
    title: Arc<str>,
    /// ASCII letters and [`GAP`], nothing else.
    text: Arc<[u8]>,
    first: i32,
    /// How far each letter's number lies past the first, once trimming has left residues out.
    offsets: Option<Arc<[u32]>>,
    weight: f64,
    /// It has one residue for each letter.
    origin: Option<RowOrigin>,
    marked_gaps: Option<Arc<[MarkedGap]>>,
    /// What its structure or its file showed it to be, where that is known.
    polymer: Option<Polymer>,
}

/// A gap in which the row's file had signs of its own, such as MODELLER's `/` between chains. They
/// are kept only to be written back.
#[derive(Clone, Debug)]
pub(crate) struct MarkedGap {
    pub(crate) residues_before: usize,
    /// The whole gap, as it was spelled.
    pub(crate) signs: Box<[u8]>,
}

impl PartialEq for Sequence {
    /// Where a row came from is no part of its value: it equals its copy read back from a file.
    fn eq(&self, other: &Self) -> bool {
        (&self.text, &self.title, self.first, self.weight)
            == (&other.text, &other.title, other.first, other.weight)
    }
}

impl Sequence {
    /// Makes a row from letters and the gap characters `-`, `.` and `~`. White space is ignored.
    pub fn new(title: &str, text: &str) -> Result<Self> {
        let mut letters = Vec::with_capacity(text.len());
        for character in text.chars().filter(|c| !c.is_whitespace()) {
            letters.push(match character {
                'A'..='Z' | 'a'..='z' => character as u8,
                '-' | '.' | '~' => GAP,
                _ => {
                    let cause = format!("{character:?} in '{title}' is neither a letter nor a gap");
                    return Err(Error::new(cause));
                }
            });
        }
        Ok(Self::from_letters(title, letters))
    }

    /// `letters` must hold only ASCII letters and [`GAP`].
    pub(crate) fn from_letters(title: &str, letters: impl Into<Arc<[u8]>>) -> Self {
        Self {
            title: one_line(title),
            text: letters.into(),
            first: first_number_in(title),
            offsets: None,
            weight: 1.0,
            origin: None,
            marked_gaps: None,
            polymer: None,
        }
    }

    /// The same title, number and weight over other letters and gaps. The origin is kept while
    /// the residues are as many.
    pub(crate) fn with_letters(&self, letters: impl Into<Arc<[u8]>>) -> Self {
        let mut row = Self { text: letters.into(), ..self.clone() };
        row.origin = row.origin.take().filter(|origin| origin.len() == row.len());
        row.offsets = row.offsets.take().filter(|offsets| offsets.len() == row.len());
        row.with_marks_of(self)
    }

    /// Marks are placed by counting residues, so they hold only while none is lost.
    fn with_marks_of(mut self, old: &Self) -> Self {
        self.marked_gaps = old.marked_gaps.clone().filter(|_| self.len() == old.len());
        self
    }

    /// In the order of the row.
    pub(crate) fn marked_gaps(&self) -> &[MarkedGap] {
        self.marked_gaps.as_deref().unwrap_or_default()
    }

    pub(crate) fn set_marked_gaps(&mut self, gaps: Vec<MarkedGap>) {
        self.marked_gaps = (!gaps.is_empty()).then(|| gaps.into());
    }

    /// The row at `width` columns, with its residues in `columns` and gaps elsewhere.
    pub(crate) fn spread(&self, columns: impl IntoIterator<Item = usize>, width: usize) -> Self {
        let mut text = vec![GAP; width];
        for (letter, column) in self.letters().zip(columns) {
            debug_assert_eq!(text[column], GAP, "a column holds one residue of a row");
            text[column] = letter;
        }
        self.with_letters(text)
    }

    /// These columns, in the order given. Past its end the row counts as gaps.
    pub(crate) fn keep_columns(&self, columns: &[usize]) -> Self {
        let letter = |&column: &usize| self.text.get(column).copied().unwrap_or(GAP);
        let narrowed = |origin: &RowOrigin| {
            let own: Vec<usize> = self.columns().collect();
            let kept = columns.iter().filter_map(|column| own.binary_search(column).ok());
            origin.narrowed(&kept.collect::<Vec<_>>())
        };
        let mut row = Self { text: columns.iter().map(letter).collect(), ..self.clone() };
        row.offsets = row.offsets.take().filter(|offsets| offsets.len() == row.len());
        row.with_origin(self.origin.as_ref().map(narrowed)).with_marks_of(self)
    }

    /// The row, which is these rising `columns` of `whole`, with the numbers that it had there.
    pub(crate) fn numbered_as(&self, whole: &Self, columns: &[usize]) -> Self {
        let kept =
            whole.columns().zip(whole.numbers()).filter(|it| columns.binary_search(&it.0).is_ok());
        let numbers: Vec<i32> = kept.map(|(_, number)| number.number).collect();
        match numbers.first() {
            Some(&first) if whole.numbered_origin().is_none() => {
                let offsets = Some(numbers.iter().map(|number| number.abs_diff(first)).collect());
                Self { first, offsets, ..self.clone() }
            }
            _ => self.clone(),
        }
    }

    /// The number of the first residue, unless a file or the user gives another.
    pub(crate) fn implied_first(&self) -> i32 {
        first_number_in(&self.title)
    }

    /// The column of each residue.
    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> + '_ {
        let letters = self.text.iter().enumerate();
        letters.filter_map(|(column, &letter)| (letter != GAP).then_some(column))
    }

    /// The structure that the row came from, if it did.
    pub(crate) fn origin(&self) -> Option<&RowOrigin> {
        self.origin.as_ref()
    }

    /// The row, remembering that its letters are the residues of `member`.
    pub(crate) fn of_member(&self, member: &Member) -> Self {
        debug_assert_eq!(self.len(), member.residues.len(), "one letter for each residue");
        Self { polymer: Some(member.polymer()), ..self.clone() }
            .with_origin(Some(RowOrigin::new(member)))
    }

    pub(crate) fn offsets(&self) -> Option<&Arc<[u32]>> {
        self.offsets.as_ref()
    }

    /// Takes them only if there is one for each letter.
    pub(crate) fn set_offsets(&mut self, offsets: Option<Arc<[u32]>>) {
        self.offsets = offsets.filter(|offsets| offsets.len() == self.len());
    }

    /// The kind of polymer, if the row's structure or file showed it.
    pub(crate) fn polymer(&self) -> Option<Polymer> {
        self.polymer
    }

    pub(crate) fn set_polymer(&mut self, polymer: Option<Polymer>) {
        self.polymer = polymer;
    }

    pub(crate) fn is_nucleic(&self) -> bool {
        self.polymer == Some(Polymer::Nucleic)
    }

    /// A row that went by the author's numbers goes by the new origin's.
    fn with_origin(self, origin: Option<RowOrigin>) -> Self {
        let first = self.numbered_origin().and(origin.as_ref()).and_then(RowOrigin::first_number);
        Self { first: first.unwrap_or(self.first), origin, ..self }
    }

    /// The origin, if the row goes by its numbers: it does until it is given another first number.
    pub(crate) fn numbered_origin(&self) -> Option<&RowOrigin> {
        self.origin.as_ref().filter(|origin| origin.first_number() == Some(self.first))
    }

    /// The number to show for a residue, which counts from 0: the author's if the row came from
    /// a structure, and otherwise its place after the first.
    pub(crate) fn number(&self, residue: usize) -> ResidueNumber {
        match self.numbered_origin() {
            Some(origin) => origin.residue(residue).number,
            None => {
                let offset = self.offsets.as_ref().map_or(residue as u32, |it| it[residue]);
                let number = self.first.saturating_add_unsigned(offset);
                ResidueNumber { number, insertion: None }
            }
        }
    }

    /// The [`number`](Self::number) of each residue.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = ResidueNumber> + '_ {
        (0..self.len()).map(|residue| self.number(residue))
    }

    /// The title's first word.
    pub fn name(&self) -> &str {
        self.title.split_whitespace().next().unwrap_or("")
    }

    /// The name of each row. A structure's title is its file's name, spaces and all, so where first
    /// words are shared it is the whole title, joined by underscores.
    pub(crate) fn telling_names(rows: &[Self]) -> Vec<String> {
        let mut uses = std::collections::HashMap::new();
        rows.iter().for_each(|row| *uses.entry(row.name()).or_insert(0) += 1);
        let name = |row: &Self| match (&row.origin, uses[row.name()]) {
            (Some(_), 2..) => row.title.split_whitespace().collect::<Vec<_>>().join("_"),
            _ => row.name().to_owned(),
        };
        rows.iter().map(name).collect()
    }

    /// The title after its first word.
    pub(crate) fn description(&self) -> &str {
        self.title[self.name().len()..].trim_start()
    }

    /// The whole title line.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The row with its gaps.
    pub fn text(&self) -> &str {
        std::str::from_utf8(&self.text).unwrap_or_default()
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.text
    }

    /// The letters without the gaps.
    pub fn residues(&self) -> String {
        self.letters().map(char::from).collect()
    }

    pub(crate) fn letters(&self) -> impl Iterator<Item = u8> + '_ {
        self.text.iter().copied().filter(|&letter| letter != GAP)
    }

    /// The number of residues, gaps not counted.
    pub fn len(&self) -> usize {
        self.letters().count()
    }

    /// Whether the row has no residue.
    pub fn is_empty(&self) -> bool {
        self.letters().next().is_none()
    }

    /// The number of columns, gaps counted.
    pub fn width(&self) -> usize {
        self.text.len()
    }

    /// The number of the first residue.
    pub fn first(&self) -> i32 {
        self.first
    }

    /// How much the row counts in a score.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// Changes the title. Line breaks and other control characters become spaces.
    pub fn set_title(&mut self, title: &str) {
        self.title = one_line(title);
    }

    /// Changes the number of the first residue.
    pub fn set_first(&mut self, first: i32) {
        self.first = first;
    }

    /// Changes the weight, which must lie between a millionth and a million.
    pub fn set_weight(&mut self, weight: f64) -> Result<()> {
        if !WEIGHTS.contains(&weight) {
            let cause = format!("a weight must lie between 0.000001 and 1000000, not {weight}");
            return Err(Error::new(cause));
        }
        self.weight = weight;
        Ok(())
    }

    /// The row with its gaps taken out.
    #[must_use]
    pub fn ungapped(&self) -> Self {
        self.with_letters(self.letters().collect::<Vec<u8>>())
    }

    /// Identical pairs, and the columns where both rows have a residue. Case is ignored.
    pub(crate) fn matches(&self, other: &Self) -> (usize, usize) {
        let (mut same, mut shared) = (0_u32, 0_u32);
        for (&a, &b) in self.text.iter().zip(other.text.iter()) {
            let both = (a != GAP) & (b != GAP);
            shared += u32::from(both);
            same += u32::from(both & (a | 0x20 == b | 0x20));
        }
        (same as usize, shared as usize)
    }

    /// The share, from 0 to 1, of identical pairs among the columns where both have a residue.
    pub fn identity(&self, other: &Self) -> f64 {
        let (same, shared) = self.matches(other);
        same as f64 / shared.max(1) as f64
    }
}

impl Member {
    /// The residues as an upper-case row with no gaps.
    pub(crate) fn plain_row(&self, title: &str) -> Sequence {
        let letters: Vec<u8> = self.residues.iter().map(|residue| residue.letter).collect();
        let mut row = Sequence::from_letters(title, letters).of_member(self);
        row.set_first(self.residues.first().map_or(1, |residue| residue.number.number));
        row
    }
}

/// 26 for a title that starts like `x/26-114`, as Pfam's do, and otherwise 1.
fn first_number_in(title: &str) -> i32 {
    let in_range = || {
        let (first, last) = title.split_whitespace().next()?.rsplit_once('/')?.1.split_once('-')?;
        first.parse().ok().filter(|&first| last.parse().is_ok_and(|last: i32| first <= last))
    };
    in_range().unwrap_or(1)
}

/// A title that cannot break out of its line in any file, nor drive a terminal.
fn one_line(title: &str) -> Arc<str> {
    title.replace(char::is_control, " ").trim().into()
}
