//! Closed outlines of the regions where a field exceeds a level (marching squares).

use ndarray::Array2;

use crate::mesh::{Blocks, Field};
use crate::polyline::{Point, between};

/// Values at cell centres and along the mesh's boundary, inside one more ring that is below every level.
/// That ring closes each outline along the boundary.
pub(crate) struct Samples {
    places: Array2<Point>,
    values: Array2<f64>,
}

type Index = (usize, usize);
/// The four steps between neighbouring samples, each a quarter turn from the one before.
const STEPS: [(isize, isize); 4] = [(0, 1), (1, 0), (0, -1), (-1, 0)];

fn step((j, i): Index, direction: usize) -> Index {
    let (dj, di) = STEPS[direction % 4];
    (j.wrapping_add_signed(dj), i.wrapping_add_signed(di))
}

/// For each sample along one direction: its cell, and the two nodes that it lies midway between.
fn stations(cuts: &[usize]) -> Vec<(usize, [usize; 2])> {
    let last = cuts[cuts.len() - 1];
    let centres = cuts[..cuts.len() - 1].iter().map(|&cell| (cell, [cell, cell + 1]));
    [(0, [0, 0]); 2].into_iter().chain(centres).chain([(last - 1, [last, last]); 2]).collect()
}

impl Samples {
    pub fn new(field: &Field, blocks: &Blocks) -> Self {
        let (rows, columns) = (stations(&blocks.j), stations(&blocks.i));
        let shape = (rows.len(), columns.len());
        let places = Array2::from_shape_fn(shape, |(j, i)| {
            let [i0, i1] = columns[i].1;
            let [a, b] = rows[j].1.map(|j| between(field.node(j, i0), field.node(j, i1), 0.5));
            between(a, b, 0.5)
        });
        let mut values = Array2::from_shape_fn(shape, |(j, i)| field.values[[rows[j].0, columns[i].0]]);
        for _ in 0..2 {
            values = spread_into_gaps(&values);
        }
        for ((j, i), value) in values.indexed_iter_mut() {
            if !value.is_finite() || j == 0 || i == 0 || j == shape.0 - 1 || i == shape.1 - 1 {
                *value = f64::NEG_INFINITY;
            }
        }
        Self { places, values }
    }

    /// About how many points the outlines at these rising levels have, without tracing them.
    pub fn crossings(&self, levels: &[f64]) -> usize {
        let bands = self.values.mapv(|value| levels.partition_point(|&level| level < value));
        let jumps =
            |w: ndarray::ArrayView2<usize>| w[[0, 0]].abs_diff(w[[0, 1]]) + w[[0, 0]].abs_diff(w[[1, 0]]);
        bands.windows((2, 2)).into_iter().map(jumps).sum()
    }

    pub fn outlines(&self, level: f64) -> Vec<Vec<Point>> {
        let above = self.values.mapv(|value| value > level);
        let mut traced = Array2::from_elem(above.dim(), false);
        let mut outlines = Vec::new();
        for j in 1..above.nrows() - 1 {
            for i in 1..above.ncols() - 1 {
                if above[(j, i)] && !above[(j, i + 1)] && !traced[(j, i)] {
                    outlines.push(self.trace((j, i), level, &mut traced));
                }
            }
        }
        outlines
    }

    /// Walks round a region, always holding a sample inside it and the direction of a neighbour outside.
    fn trace(&self, start: Index, level: f64, traced: &mut Array2<bool>) -> Vec<Point> {
        let (mut inner, mut outward, mut outline) = (start, 0, Vec::new());
        loop {
            traced[inner] |= outward == 0;
            let outer = step(inner, outward);
            let (high, low) = (0.5 * self.values[inner], 0.5 * self.values[outer]);
            let share = (high - 0.5 * level) / (high - low);
            outline.push(between(
                self.places[inner],
                self.places[outer],
                if share.is_nan() { 0.0 } else { share },
            ));
            let (ahead, diagonal) = (step(inner, outward + 1), step(outer, outward + 1));
            (inner, outward) = match (self.values[ahead] > level, self.values[diagonal] > level) {
                (false, _) => (inner, (outward + 1) % 4),
                (true, false) => (ahead, outward),
                (true, true) => (diagonal, (outward + 3) % 4),
            };
            if (inner, outward) == (start, 0) {
                return outline;
            }
        }
    }
}

/// Copies values one step into solid cells, so that contours run up to a wall and end beneath it.
fn spread_into_gaps(values: &Array2<f64>) -> Array2<f64> {
    Array2::from_shape_fn(values.dim(), |at| {
        let neighbours = (0..4).filter_map(|direction| values.get(step(at, direction)).copied());
        std::iter::once(values[at]).chain(neighbours).find(|value| value.is_finite()).unwrap_or(f64::NAN)
    })
}
