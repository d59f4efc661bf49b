//! Curvilinear meshes: fitting them to a picture, and choosing the cells that the picture can resolve.

use std::collections::BTreeMap;
use std::ops::Range;

use ndarray::{ArrayView2, s};

use crate::colour::Colour;
use crate::polyline::{Point, distance};
use crate::scale::{Scale, View};
use crate::svg::{Canvas, Path};

/// Node coordinates, each of shape `[nj + 1, ni + 1]`.
#[derive(Clone, Copy, Debug)]
pub struct Mesh<'a> {
    pub x: ArrayView2<'a, f64>,
    pub y: ArrayView2<'a, f64>,
}

/// The part of the plane to show. The mesh decides a direction whose limits are not finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub x: (f64, f64),
    pub y: (f64, f64),
}

const LARGEST: Point = [720.0, 460.0];
const THINNEST: f64 = 6.0;

impl Mesh<'_> {
    /// A view with equal scales, `margin` pixels wider than the mesh or the window on every side.
    pub(crate) fn view(&self, window: Option<Window>, margin: f64) -> View {
        let scale = |limits: Option<(f64, f64)>, nodes: ArrayView2<f64>| match limits {
            Some((a, b)) if a.is_finite() && b.is_finite() => Scale::covering([a, b], false),
            _ => Scale::covering(nodes.iter().copied(), false),
        };
        let scales = [scale(window.map(|w| w.x), self.x), scale(window.map(|w| w.y), self.y)];
        let longest = scales[0].half_span().max(scales[1].half_span());
        let shape = scales.map(|scale| (scale.half_span() / longest).max(1e-300));
        let zoom = (LARGEST[0] / shape[0]).min(LARGEST[1] / shape[1]);
        let size = shape.map(|side| (side * zoom).max(THINNEST) + 2.0 * margin);
        let [x, y] = [0, 1].map(|axis| scales[axis].padded(0.5 * (size[axis] / (shape[axis] * zoom) - 1.0)));
        View { x, y, size }
    }
}

/// The cells of a mesh that show in a view, with their values.
pub(crate) struct Field<'a> {
    x: ArrayView2<'a, f64>,
    y: ArrayView2<'a, f64>,
    pub values: ArrayView2<'a, f64>,
    pub view: View,
}

/// Rising node indices in each direction, from the first to the last. Each block between them is drawn
/// with the value of its first cell.
pub(crate) struct Blocks {
    pub j: Vec<usize>,
    pub i: Vec<usize>,
}

impl<'a> Field<'a> {
    /// The field, or the words that tell a reader why there is none.
    pub fn new(mesh: Mesh<'a>, values: ArrayView2<'a, f64>, view: View) -> Result<Self, String> {
        let (nj, ni) = values.dim();
        if mesh.x.dim() != (nj + 1, ni + 1) || mesh.y.dim() != mesh.x.dim() {
            let (x, y) = (mesh.x.shape(), mesh.y.shape());
            return Err(format!(
                "Values of shape {:?} do not fit nodes of shapes {x:?} and {y:?}.",
                [nj, ni]
            ));
        }
        let whole = Self { x: mesh.x, y: mesh.y, values, view };
        let (j, i) = whole.visible().ok_or("No cells lie in this view.")?;
        let nodes = s![j.start..=j.end, i.start..=i.end];
        Ok(Self {
            x: mesh.x.slice_move(nodes),
            y: mesh.y.slice_move(nodes),
            values: values.slice_move(s![j, i]),
            view,
        })
    }

    /// The index ranges of the cells whose corners are not all beyond one side of the view.
    fn visible(&self) -> Option<(Range<usize>, Range<usize>)> {
        let sides = |scale: Scale, v: f64| u8::from(v <= scale.from) | u8::from(v >= scale.to) << 1;
        let beyond = |j: usize| -> Vec<u8> {
            let nodes = self.x.row(j).into_iter().zip(self.y.row(j));
            nodes.map(|(&x, &y)| sides(self.view.x, x) | sides(self.view.y, y) << 2).collect()
        };
        let mut found: Option<(Range<usize>, Range<usize>)> = None;
        let mut below = beyond(0);
        for j in 0..self.values.nrows() {
            let above = beyond(j + 1);
            let shown = |&i: &usize| below[i] & below[i + 1] & above[i] & above[i + 1] == 0;
            let cells = 0..self.values.ncols();
            if let (Some(first), Some(last)) = (cells.clone().find(shown), cells.rev().find(shown)) {
                let (rows, columns) = found.unwrap_or((j..j, first..last));
                found = Some((rows.start..j + 1, columns.start.min(first)..columns.end.max(last + 1)));
            }
            below = above;
        }
        found
    }

    pub fn node(&self, j: usize, i: usize) -> Point {
        self.view.pixel([self.x[[j, i]], self.y[[j, i]]])
    }

    /// Blocks that are at least `pixels` across where they are widest.
    pub fn blocks(&self, pixels: f64) -> Blocks {
        let (nj, ni) = self.values.dim();
        Blocks {
            j: cuts(nj, ni, pixels, |j, i| self.node(j, i)),
            i: cuts(ni, nj, pixels, |i, j| self.node(j, i)),
        }
    }

    pub fn resolves_every_cell(&self, blocks: &Blocks) -> bool {
        (blocks.j.len(), blocks.i.len()) == self.x.dim()
    }

    /// Gives each block one flat colour, or none.
    pub fn paint(&self, canvas: &mut Canvas, blocks: &Blocks, colour: impl Fn(f64) -> Option<Colour>) {
        let cells = [blocks.j.len() - 1, blocks.i.len() - 1];
        let node = |j: usize, i: usize| self.node(blocks.j[j], blocks.i[i]);
        paint_cells(canvas, cells, node, |j, i| colour(self.values[[blocks.j[j], blocks.i[i]]]));
    }
}

/// Every block spans an odd number of cells, so the chosen cells alternate between odd and even, and an
/// odd-even pattern survives where an average or an even stride would erase it.
fn cuts(cells: usize, lines: usize, pixels: f64, node: impl Fn(usize, usize) -> Point) -> Vec<usize> {
    const PROBES: usize = 16;
    let width = |k: usize| {
        let across = (0..=PROBES).map(|probe| probe * lines / PROBES);
        across.map(|line| distance(node(k, line), node(k + 1, line))).fold(0.0, f64::max)
    };
    let (mut cuts, mut start, mut covered) = (vec![0], 0, 0.0);
    for end in 1..=cells {
        covered += width(end - 1);
        // A strip of a few cells may be thinner than one block, and must still show both parities.
        if end == cells || (end == 1 && cells < 8) || (covered >= pixels && (end - start) % 2 == 1) {
            cuts.push(end);
            (start, covered) = (end, 0.0);
        }
    }
    cuts
}

/// Fills `[rows, columns]` cells with one path per colour, joining equal neighbours along each row.
pub(crate) fn paint_cells(
    canvas: &mut Canvas,
    [rows, columns]: [usize; 2],
    node: impl Fn(usize, usize) -> Point,
    colour: impl Fn(usize, usize) -> Option<Colour>,
) {
    let mut paths: BTreeMap<Colour, Path> = BTreeMap::new();
    for j in 0..rows {
        let colours: Vec<_> = (0..columns).map(|i| colour(j, i)).collect();
        let mut start = 0;
        for run in colours.chunk_by(|a, b| a == b) {
            let nodes = start..=start + run.len();
            start += run.len();
            if let Some(colour) = run[0] {
                let outline = nodes.clone().map(|i| node(j, i)).chain(nodes.rev().map(|i| node(j + 1, i)));
                paths.entry(colour).or_default().polygon(&outline.collect::<Vec<_>>());
            }
        }
    }
    for (colour, path) in paths {
        canvas.tile(&path, colour);
    }
}
