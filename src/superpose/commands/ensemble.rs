//! What an overlay says about its members: how much each column varies, and which member is typical.

use rayon::prelude::*;

use super::multiple::MultipleFit;
use crate::model::{Alignment, GAP, Monitor, Result, Transform};
use crate::superpose::fit::Fit;
use crate::superpose::pairing::aligned::AlignedStructures;
use crate::superpose::pairing::columns::{Cloud, clouds};
use crate::superpose::pairing::pairs::{Counted, Pairing};

impl MultipleFit {
    /// For each column, the root-mean-square distance of its C-alphas from their mean.
    pub(crate) fn rmsf(&self) -> Vec<f64> {
        let clouds = clouds(self.overlay.members(), self.overlay.alignment().rows(), Counted::All);
        clouds.iter().map(fluctuation).collect()
    }

    /// The same for one column.
    pub(crate) fn rmsf_at(&self, column: usize) -> f64 {
        let mut cloud = Cloud::default();
        for (member, row) in self.overlay.members().iter().zip(self.overlay.alignment().rows()) {
            if row.bytes()[column] != GAP {
                let before = row.bytes()[..column].iter().filter(|&&letter| letter != GAP);
                cloud.add(member.residues[before.count()].position());
            }
        }
        fluctuation(&cloud)
    }

    /// The member with the least mean RMSD to the others, each over the columns that the two share
    /// and as they lie. It costs members x members x columns.
    pub(crate) fn medoid(&self, monitor: &Monitor) -> Result<usize> {
        let (members, rows) = (self.overlay.members(), self.overlay.alignment().rows());
        let counter = monitor.counter("finding the medoid", members.len());
        let mean_rmsd = |own: usize| {
            counter.advance(1)?;
            let deviations = (0..members.len()).filter(|&other| other != own).map(|other| {
                let pairing = Pairing::of_rows(&rows[own], &rows[other], Transform::default());
                pairing.deviation(Counted::All, &members[own], &members[other])
            });
            let rmsds: Vec<f64> = deviations.filter(|it| it.pairs > 0).map(|it| it.rmsd).collect();
            Ok(if rmsds.is_empty() {
                f64::INFINITY
            } else {
                rmsds.iter().sum::<f64>() / rmsds.len() as f64
            })
        };
        let means: Vec<f64> =
            (0..members.len()).into_par_iter().map(mean_rmsd).collect::<Result<_>>()?;
        Ok((0..means.len()).min_by(|&a, &b| means[a].total_cmp(&means[b])).unwrap_or(0))
    }

    /// Two members as they lie, under their rows of the alignment.
    pub(crate) fn pair(&self, members: [usize; 2]) -> Fit {
        let [fixed, mobile] = members.map(|member| self.overlay.member_alone(member));
        let rows = members.map(|member| self.overlay.alignment().rows()[member].clone());
        let alignment = Alignment::new(rows.into()).without_empty_columns();
        Fit::from_rows(AlignedStructures { fixed, mobile, alignment }, &Transform::default())
    }
}

fn fluctuation(cloud: &Cloud) -> f64 {
    (cloud.spread / cloud.count.max(1) as f64).sqrt()
}
