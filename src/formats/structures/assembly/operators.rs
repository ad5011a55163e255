//! An assembly's operators, and the expressions that list them: `1,2`, `(1-60)`, `(X0)(1-5,9)`.

use std::collections::HashMap;

use nalgebra::Matrix3x4;

use crate::formats::text::excerpt;
use crate::model::{Error, Result, Transform};

/// The largest assemblies of the wwPDB take a few thousand.
const MOST_COPIES: usize = 100_000;

/// The rows of a rotation, each followed by its shift. What the file lacks is not a number.
pub(super) type OperatorRows = [[f64; 4]; 3];

/// The motions that an expression stands for. Of the operators in a product, the
/// last acts first.
pub(super) fn expand(
    expression: &str,
    matrices: &HashMap<String, OperatorRows>,
) -> Result<Vec<Transform>> {
    let compact: String = expression.split_whitespace().collect();
    let mut products = vec![Transform::default()];
    for list in compact.split(['(', ')']).filter(|list| !list.is_empty()) {
        let mut longer = Vec::new();
        for name in list.split(',').flat_map(names_in) {
            let motion = motion_of(&name, matrices)?;
            if longer.len() + products.len() > MOST_COPIES {
                let cause = format!("the assembly has more than the limit of {MOST_COPIES} copies");
                return Err(Error::new(cause));
            }
            longer.extend(products.iter().map(|&left| left * motion));
        }
        products = longer;
    }
    if products.is_empty() || compact.trim_matches(['(', ')']).is_empty() {
        let cause = format!("'{}' names no operator of the assembly", excerpt(expression));
        return Err(Error::new(cause));
    }
    Ok(products)
}

/// The numbers of a range such as `1-60`, or else the one name.
fn names_in(item: &str) -> impl Iterator<Item = String> {
    let ends = item.split_once('-').and_then(|(a, b)| a.parse::<u32>().ok().zip(b.parse().ok()));
    let numbers = ends.into_iter().flat_map(|(first, last)| first..=last);
    numbers.map(|number| number.to_string()).chain(ends.is_none().then(|| item.to_owned()))
}

fn motion_of(name: &str, matrices: &HashMap<String, OperatorRows>) -> Result<Transform> {
    /// Old entries give their rotations to three decimals.
    const TOLERANCE: f64 = 0.02;

    let fault =
        |how: &str| Error::new(format!("the assembly's operator '{}' {how}", excerpt(name)));
    let rows = matrices.get(name).ok_or_else(|| fault("is not in the file"))?;
    let matrix = Matrix3x4::from_row_slice(rows.as_flattened());
    if matrix.iter().any(|value| value.is_nan()) {
        return Err(fault("lacks some of its twelve numbers"));
    }
    let rotation = matrix.fixed_view::<3, 3>(0, 0).into_owned();
    if !(rotation * rotation.transpose()).is_identity(TOLERANCE) {
        return Err(fault("is not a rigid motion"));
    }
    Ok(Transform { rotation, translation: matrix.column(3).into() })
}
