use std::fs;

use fluxwright_formats::csv::{self, Value};
use fluxwright_formats::junit::{self, Suite, Test};
use fluxwright_formats::{Snapshot, npz, vtk};
use ndarray::{Array2, array, s};

use crate::{files_in, mutations, refused};

/// One row of two cells, in views that are not contiguous.
fn with_snapshot(check: impl FnOnce(Snapshot, &std::path::Path)) {
    let table = Array2::from_shape_fn((8, 4), |(j, i)| (10 * j + i) as f64);
    let solid = array![[false, true]];
    let snapshot = Snapshot {
        x: table.slice(s![4..6, ..3]),
        y: table.slice(s![6..8, ..3]),
        fields: [0, 1, 2, 3].map(|row| table.slice(s![row..=row, ..;2])),
        solid: Some(solid.view()),
        first_row: 5,
        time: 0.25,
    };
    check(snapshot, tempfile::tempdir().unwrap().path());
}

#[test]
fn npz_arrays_come_back_or_the_damage_is_reported() {
    with_snapshot(|snapshot, dir| {
        let path = dir.join("a.npz");
        npz::write(&path, &snapshot).unwrap();
        assert_eq!(npz::read(&path, "p").unwrap(), array![[30.0, 32.0]]);
        assert_eq!(npz::read(&path, "y").unwrap(), snapshot.y);
        refused(npz::read(&path, "roh"), "did you mean `rho`?");
        mutations(&[fs::read(&path).unwrap()], 1000, |bytes| {
            fs::write(&path, bytes).unwrap();
            assert!(npz::read(&path, "x").ok().is_none_or(|x| x == snapshot.x));
        });
    });
}

#[test]
fn vts_offsets_lead_to_the_values() {
    with_snapshot(|snapshot, dir| {
        vtk::write_grid(&dir.join("a.vts"), &snapshot).unwrap();
        let bytes = fs::read(dir.join("a.vts")).unwrap();
        let (xml, data) = bytes.split_at(bytes.windows(2).position(|pair| pair == b"\n_").unwrap() + 2);
        let xml = str::from_utf8(xml).unwrap();
        let array = |name: &str| {
            let line = xml.lines().find(|line| line.contains(&format!("Name=\"{name}\""))).unwrap();
            let offset: usize = line.rsplit('"').nth(1).unwrap().parse().unwrap();
            let (length, rest) = data[offset..].split_first_chunk().unwrap();
            &rest[..u64::from_le_bytes(*length) as usize]
        };
        let reals =
            |name| array(name).as_chunks().0.iter().copied().map(f64::from_le_bytes).collect::<Vec<_>>();
        assert!(xml.contains(r#"<Piece Extent="0 2 5 6 0 0">"#) && xml.contains(">0.25<"), "{xml}");
        assert_eq!(reals("p"), [30.0, 32.0]);
        assert_eq!(reals("velocity"), [10.0, 20.0, 0.0, 12.0, 22.0, 0.0]);
        assert_eq!(reals("Points")[12..], [51.0, 71.0, 0.0, 52.0, 72.0, 0.0]);
        assert_eq!(array("vtkGhostType"), [0, 32]);
    });
}

#[test]
fn arrays_of_the_wrong_shape_write_nothing() {
    with_snapshot(|snapshot, dir| {
        let wrong = Snapshot { x: snapshot.fields[0], ..snapshot };
        refused(vtk::write_grid(&dir.join("a.vts"), &wrong), "shapes");
        refused(npz::write(&dir.join("a.npz"), &wrong), "shapes");
        assert!(files_in(dir).is_empty());
    });
}

#[test]
fn vtk_lists_name_their_files() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("list");
    vtk::write_series(&path, &[(0.1, "a&b.vts".into())]).unwrap();
    assert!(fs::read_to_string(&path).unwrap().contains(r#"timestep="0.1" part="0" file="a&amp;b.vts""#));
    vtk::write_pieces(&path, [4, 3], false, &[(0..1, "a".into()), (1..3, "<b".into())]).unwrap();
    assert!(fs::read_to_string(&path).unwrap().contains(r#"Extent="0 4 1 3 0 0" Source="&lt;b""#));
}

#[test]
fn csv_keeps_numbers_exact_and_text_inert() {
    let numbers = [0.1 + 0.2, -2.0, 1e-300, 1.5e20].map(Value::Number);
    assert_eq!(csv::line(numbers), "0.30000000000000004,-2.0,1e-300,1.5e20\n");
    assert_eq!(csv::line([Value::Count(7), Value::Empty, Value::Text("a")]), "7,,a\n");
    let texts = ["=1+1", " @x", "-a,b", "say \"hi\"\n"].map(Value::Text);
    assert_eq!(csv::line(texts), "'=1+1,\"' @x\",\"'-a,b\",\"say \"\"hi\"\"\n\"\n");
}

#[test]
fn junit_counts_and_escapes() {
    let test = |failed| Test {
        group: "g".into(),
        name: "\"n\"".into(),
        detail: "1 < 2\n\x1b".into(),
        failed,
        seconds: 0.5,
    };
    let xml = junit::document(&[Suite { name: "a&b".into(), tests: vec![test(true), test(false)] }]);
    for part in [
        r#"<testsuite name="a&amp;b" tests="2" failures="1" errors="0" time="1.000">"#,
        r#"name="&quot;n&quot;" time="0.500"><failure message="1 &lt; 2&#10;\u{1b}">"#,
        "<system-out>1 &lt; 2",
    ] {
        assert!(xml.contains(part), "{xml}");
    }
}
