//! Made-up chains for the tests of the kernels and of the whole search.

mod kernels;
mod whole;

use nalgebra::Vector3;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::model::{Point, Transform};
use crate::superpose::scores::scale::Scale;

fn random(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

fn offset(random: &mut ChaCha8Rng, most: f64) -> Point {
    [(); 3].map(|()| random.random_range(-most..=most))
}

fn random_motion(random: &mut ChaCha8Rng) -> Transform {
    let degrees = random.random_range(0.0..180.0);
    Transform::from_axis_angle(offset(random, 1.0), degrees, offset(random, 80.0))
}

/// Adds a C-alpha at this angle and torsion, in degrees, to a chain of three or more.
fn grow(chain: &mut Vec<Point>, angle: f64, torsion: f64) {
    let [a, b, c] = [3, 2, 1].map(|back| Vector3::from(chain[chain.len() - back]));
    let along = (c - b).normalize();
    let normal = (b - a).cross(&along).normalize();
    let (angle, torsion) = (angle.to_radians(), torsion.to_radians());
    let side = normal.cross(&along) * torsion.cos() + normal * torsion.sin();
    chain.push((c + (side * angle.sin() - along * angle.cos()) * 3.8).into());
}

const FIRST_THREE: [Point; 3] = [[0.0, 0.0, 0.0], [3.8, 0.0, 0.0], [3.8, 3.8, 0.0]];

/// Helices and strands joined by loops, each chosen among a few to keep the chain compact.
fn protein(random: &mut ChaCha8Rng, length: usize) -> Vec<Point> {
    let mut chain = FIRST_THREE.to_vec();
    while chain.len() < length {
        let (angle, torsion, size) = if random.random_bool(0.5) {
            (91.0, 50.0, random.random_range(8..18))
        } else {
            (122.0, -170.0, random.random_range(4..9))
        };
        let tries = [(); 3].map(|()| {
            let mut piece = chain[chain.len() - 3..].to_vec();
            for _ in 0..random.random_range(2..6) {
                grow(
                    &mut piece,
                    random.random_range(85.0..140.0),
                    random.random_range(-180.0..180.0),
                );
            }
            for _ in 0..size {
                grow(&mut piece, angle, torsion + random.random_range(-6.0..6.0));
            }
            piece
        });
        let reach = |piece: &&Vec<Point>| Vector3::from(piece[piece.len() - 1]).norm() as u64;
        chain.extend(&tries.iter().min_by_key(reach).unwrap()[3..]);
    }
    chain.truncate(length);
    chain
}

/// The chain moved, with each coordinate out by up to `noise`.
fn moved(random: &mut ChaCha8Rng, chain: &[Point], motion: &Transform, noise: f64) -> Vec<Point> {
    let shake =
        |&point| (Vector3::from(motion.apply(point)) + Vector3::from(offset(random, noise))).into();
    chain.iter().map(shake).collect()
}
