use std::fs;
use std::io::{ErrorKind, Write};

use fluxwright_formats::atomic::{prepare_folder, remove_leftovers, write, write_bytes};

use crate::{files_in, refused};

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("a");
    write_bytes(&path, b"old").unwrap();
    let full = write(&path, |out| out.write_all(&[0; 100_000]).and(Err(ErrorKind::StorageFull.into())));
    refused(full, "a: cannot write: the disk is full");
    assert_eq!((fs::read(&path).unwrap(), files_in(dir.path())), (b"old".to_vec(), vec!["a".into()]));
}

#[test]
fn files_get_the_usual_permissions() {
    let dir = tempfile::tempdir().unwrap();
    let paths = ["atomic", "plain"].map(|name| dir.path().join(name));
    write_bytes(&paths[0], b"").unwrap();
    fs::write(&paths[1], b"").unwrap();
    let [atomic, plain] = paths.map(|path| fs::metadata(path).unwrap().permissions());
    assert_eq!(atomic, plain);
}

#[test]
fn folders_are_prepared_and_only_leftovers_are_removed() {
    let root = tempfile::tempdir().unwrap();
    let dir = root.path().join("deux mots/été");
    prepare_folder(&dir).unwrap();
    let mut leftover = String::new();
    write(&dir.join("mine.partial"), |_| {
        leftover = files_in(&dir).concat();
        Ok(())
    })
    .unwrap();
    fs::write(dir.join(leftover), b"half").unwrap();
    remove_leftovers(&dir);
    assert_eq!(files_in(&dir), ["mine.partial"]);
    refused(prepare_folder(&dir.join("mine.partial")), "not a folder");
    refused(prepare_folder(&dir.join("mine.partial/below")), "cannot create the folder");
}
