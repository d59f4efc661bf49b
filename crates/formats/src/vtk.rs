//! VTK's XML files, for ParaView: a structured grid, a grid in pieces, and a series in time.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use crate::snapshot::FIELD_NAMES;
use crate::xml::{DECLARATION, escape};
use crate::{Error, Snapshot, atomic};

/// The bit of `vtkGhostType` that hides a cell.
const HIDDEN_CELL: u8 = 32;
const ACTIVE: &str = r#"Scalars="rho" Vectors="velocity""#;

/// Writes a `.vts` file with the cell data `rho`, `u`, `v`, `p` and `velocity`. Solid cells are hidden.
pub fn write_grid(path: &Path, snapshot: &Snapshot) -> Result<(), Error> {
    atomic::write(path, |out| {
        let shape @ (rows, ni) = snapshot.shape()?;
        let extent = extent(ni, &(snapshot.first_row..snapshot.first_row + rows));
        open(out, "StructuredGrid")?;
        writeln!(out, r#"<StructuredGrid WholeExtent="{extent}">"#)?;
        let time = r#"type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii""#;
        writeln!(out, "<FieldData><DataArray {time}>{:?}</DataArray></FieldData>", snapshot.time)?;
        writeln!(out, "<Piece Extent=\"{extent}\">\n<CellData {ACTIVE}>")?;
        let mut offset = 0;
        for array in Array::on_cells(snapshot.solid.is_some()) {
            writeln!(out, r#"<DataArray {} format="appended" offset="{offset}"/>"#, array.attributes())?;
            offset += size_of::<u64>() as u64 + array.bytes(shape);
        }
        writeln!(out, "</CellData>\n<Points>")?;
        writeln!(out, r#"<DataArray {} format="appended" offset="{offset}"/>"#, Array::Points.attributes())?;
        write!(out, "</Points>\n</Piece>\n</StructuredGrid>\n<AppendedData encoding=\"raw\">\n_")?;
        for array in Array::on_cells(snapshot.solid.is_some()).chain([Array::Points]) {
            out.write_all(&array.bytes(shape).to_le_bytes())?;
            array.write(out, snapshot)?;
        }
        writeln!(out, "\n</AppendedData>\n</VTKFile>")
    })
}

/// Writes the `.pvts` file that joins `.vts` pieces into a grid of `cells` = `[ni, nj]`.
///
/// Each piece is its rows and its file, relative to `path`. With `has_solid`, every piece has a `solid` mask.
pub fn write_pieces(
    path: &Path,
    cells: [usize; 2],
    has_solid: bool,
    pieces: &[(Range<usize>, String)],
) -> Result<(), Error> {
    let [ni, nj] = cells;
    atomic::write(path, |out| {
        open(out, "PStructuredGrid")?;
        writeln!(out, r#"<PStructuredGrid WholeExtent="{}" GhostLevel="0">"#, extent(ni, &(0..nj)))?;
        writeln!(out, "<PCellData {ACTIVE}>")?;
        for array in Array::on_cells(has_solid) {
            writeln!(out, "<PDataArray {}/>", array.attributes())?;
        }
        writeln!(out, "</PCellData>\n<PPoints><PDataArray {}/></PPoints>", Array::Points.attributes())?;
        for (rows, file) in pieces {
            writeln!(out, r#"<Piece Extent="{}" Source="{}"/>"#, extent(ni, rows), escape(file))?;
        }
        writeln!(out, "</PStructuredGrid>\n</VTKFile>")
    })
}

/// Writes a `.pvd` series. Each frame is its time and its file, relative to `path`.
pub fn write_series(path: &Path, frames: &[(f64, String)]) -> Result<(), Error> {
    atomic::write(path, |out| {
        open(out, "Collection")?;
        writeln!(out, "<Collection>")?;
        for (time, file) in frames {
            writeln!(out, r#"<DataSet timestep="{time:?}" part="0" file="{}"/>"#, escape(file))?;
        }
        writeln!(out, "</Collection>\n</VTKFile>")
    })
}

fn open(out: &mut impl Write, kind: &str) -> io::Result<()> {
    writeln!(out, "{DECLARATION}")?;
    writeln!(out, r#"<VTKFile type="{kind}" version="1.0" byte_order="LittleEndian" header_type="UInt64">"#)
}

fn extent(ni: usize, rows: &Range<usize>) -> String {
    format!("0 {ni} {} {} 0 0", rows.start, rows.end)
}

#[derive(Clone, Copy)]
enum Array {
    Field(usize),
    Velocity,
    Hidden,
    Points,
}

impl Array {
    fn on_cells(has_solid: bool) -> impl Iterator<Item = Self> {
        (0..FIELD_NAMES.len())
            .map(Self::Field)
            .chain([Self::Velocity])
            .chain(has_solid.then_some(Self::Hidden))
    }

    fn attributes(self) -> String {
        let (kind, name, components) = match self {
            Self::Field(index) => ("Float64", FIELD_NAMES[index], 1),
            Self::Velocity => ("Float64", "velocity", 3),
            Self::Hidden => ("UInt8", "vtkGhostType", 1),
            Self::Points => ("Float64", "Points", 3),
        };
        format!(r#"type="{kind}" Name="{name}" NumberOfComponents="{components}""#)
    }

    fn bytes(self, (rows, ni): (usize, usize)) -> u64 {
        let (rows, ni) = (rows as u64, ni as u64);
        match self {
            Self::Field(_) => 8 * rows * ni,
            Self::Velocity => 24 * rows * ni,
            Self::Hidden => rows * ni,
            Self::Points => 24 * (rows + 1) * (ni + 1),
        }
    }

    fn write(self, out: &mut impl Write, snapshot: &Snapshot) -> io::Result<()> {
        let mut real = |value: &f64| out.write_all(&value.to_le_bytes());
        let vector = |(x, y)| [x, y, &0.0].into_iter().try_for_each(&mut real);
        match self {
            Self::Field(index) => snapshot.fields[index].iter().try_for_each(real),
            Self::Velocity => snapshot.fields[1].iter().zip(&snapshot.fields[2]).try_for_each(vector),
            Self::Points => snapshot.x.iter().zip(&snapshot.y).try_for_each(vector),
            Self::Hidden => {
                let mut solid = snapshot.solid.iter().flatten();
                solid.try_for_each(|&solid| out.write_all(&[u8::from(solid) * HIDDEN_CELL]))
            }
        }
    }
}
