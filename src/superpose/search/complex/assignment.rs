//! The one-to-one choice of cells with the greatest sum, by shortest augmenting paths (Jonker and
//! Volgenant 1987, Computing 38:325). It costs O(n³) at worst, and O(n²) where the choice is clear.

/// With more rows and columns than this, a poor motion's table takes too long, so the choice is greedy.
const MOST_EXACT: usize = 64;

/// `(row, column)` cells, by rising row. Gains are never negative, and a cell with none is not chosen.
pub(crate) fn best_assignment(
    rows: usize,
    columns: usize,
    gain: impl Fn(usize, usize) -> f32,
) -> Vec<(usize, usize)> {
    let mut cells: Vec<(usize, usize)> = if rows.min(columns) > MOST_EXACT {
        assign_greedily(rows, columns, &gain)
    } else if rows <= columns {
        let owners = assign_every_row(rows, columns, &gain).into_iter().enumerate();
        owners.filter_map(|(column, row)| Some((row?, column))).collect()
    } else {
        let owners = assign_every_row(columns, rows, |column, row| gain(row, column));
        owners.into_iter().enumerate().filter_map(|(row, column)| Some((row, column?))).collect()
    };
    cells.retain(|&(row, column)| gain(row, column) > 0.0);
    cells.sort_unstable();
    cells
}

/// Each row takes the best column that is left, and the rows with the most to gain go first.
fn assign_greedily(
    rows: usize,
    columns: usize,
    gain: impl Fn(usize, usize) -> f32,
) -> Vec<(usize, usize)> {
    let most = |row| (0..columns).map(|column| gain(row, column)).fold(0.0, f32::max);
    let mut order: Vec<(f32, usize)> = (0..rows).map(|row| (most(row), row)).collect();
    order.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut free: Vec<usize> = (0..columns).collect();
    let choose = |(_, row)| {
        let best =
            (0..free.len()).max_by(|&a, &b| gain(row, free[a]).total_cmp(&gain(row, free[b])))?;
        Some((row, free.swap_remove(best)))
    };
    order.into_iter().map_while(choose).collect()
}

/// The row that each column goes to. There are at least as many columns as rows.
fn assign_every_row(
    rows: usize,
    columns: usize,
    gain: impl Fn(usize, usize) -> f32,
) -> Vec<Option<usize>> {
    let mut owners: Vec<Option<usize>> = vec![None; columns];
    let (mut row_potentials, mut column_potentials) = (vec![0.0; rows], vec![0.0; columns]);
    // For each column: the cost of the best path to it, and the column before it on that path.
    let mut reached: Vec<(f64, Option<usize>)> = Vec::new();
    let (mut open, mut closed) = (Vec::new(), Vec::new());
    for start in 0..rows {
        reached.clear();
        reached.resize(columns, (f64::INFINITY, None));
        open.clear();
        open.extend(0..columns);
        closed.clear();
        let (mut row, mut last, mut cost) = (start, None, 0.0);
        loop {
            let mut nearest = 0;
            for (place, &column) in open.iter().enumerate() {
                let step = -f64::from(gain(row, column)) - column_potentials[column];
                if cost + step - row_potentials[row] < reached[column].0 {
                    reached[column] = (cost + step - row_potentials[row], last);
                }
                if reached[column].0 < reached[open[nearest]].0 {
                    nearest = place;
                }
            }
            let column = open.swap_remove(nearest);
            (last, cost) = (Some(column), reached[column].0);
            let Some(owner) = owners[column] else { break };
            closed.push((owner, column));
            row = owner;
        }
        row_potentials[start] += cost;
        for &(owner, column) in &closed {
            row_potentials[owner] += cost - reached[column].0;
            column_potentials[column] -= cost - reached[column].0;
        }
        while let Some(column) = last {
            last = reached[column].1;
            owners[column] = last.map_or(Some(start), |before| owners[before]);
        }
    }
    owners
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::best_assignment;

    /// The greatest sum over all choices for these rows, among the columns not `taken`.
    fn exhaustive(gains: &[Vec<f32>], taken: u32) -> f32 {
        let Some((row, rest)) = gains.split_first() else { return 0.0 };
        let free = (0..row.len()).filter(|column| taken >> column & 1 == 0);
        let sums = free.map(|column| row[column] + exhaustive(rest, taken | 1 << column));
        sums.fold(exhaustive(rest, taken), f32::max)
    }

    #[test]
    fn a_clear_choice_is_found_in_a_large_table() {
        let gain = |i: usize, j: usize| if j == i * 7 % 101 { 9.0 } else { ((i + j) % 5) as f32 };
        assert!(best_assignment(90, 101, gain).into_iter().eq((0..90).map(|i| (i, i * 7 % 101))));
    }

    #[test]
    fn the_sum_is_the_greatest_of_all_choices() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..300 {
            let (rows, columns) = (random.random_range(1..6), random.random_range(1..6));
            let mut row = || (0..columns).map(|_| random.random_range(0..8_u8).into()).collect();
            let gains: Vec<Vec<f32>> = (0..rows).map(|_| row()).collect();
            let cells = best_assignment(rows, columns, |i, j| gains[i][j]);
            let used = cells.iter().fold([0_u32; 2], |[a, b], (i, j)| [a | 1 << i, b | 1 << j]);
            assert_eq!(used.map(u32::count_ones), [cells.len() as u32; 2]);
            assert_eq!(cells.iter().map(|&(i, j)| gains[i][j]).sum::<f32>(), exhaustive(&gains, 0));
        }
    }
}
