use fluxwright_formats::text::{MAX_BYTES, decode, read};

use crate::{mutations, refused, utf16};

const CLEAN: &str = "// café – “Δρ”\nx:\t1\n";

fn encodings() -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for text in [CLEAN.into(), CLEAN.replace('\n', "\r\n"), CLEAN.replace('\n', "\r") + "\x1a"] {
        let marked = format!("\u{feff}{text}");
        for bytes in [u32::to_le_bytes, u32::to_be_bytes] {
            all.push(marked.chars().map(u32::from).flat_map(bytes).collect());
        }
        for text in [text, marked] {
            all.extend([utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into()]);
        }
    }
    all
}

#[test]
fn every_encoding_gives_the_same_text() {
    for bytes in encodings() {
        assert_eq!(decode(&bytes, "f").unwrap(), CLEAN, "{bytes:?}");
    }
    assert_eq!(decode(b"// caf\xe9 \x96 \x80", "f").unwrap(), "// café – €");
    assert_eq!(decode(b"\xef\xbb\xbf\xcf\x81 // caf\xe9", "f").unwrap(), "ρ // café");
    assert_eq!(decode(b"", "f").unwrap(), "");
}

#[test]
fn what_is_not_a_text_file_is_refused() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("grand été.ron");
    refused(read(&path), "grand été.ron: cannot read");
    refused(read(dir.path()), "a folder");
    std::fs::write(&path, vec![b' '; MAX_BYTES]).unwrap();
    assert_eq!(read(&path).unwrap().len(), MAX_BYTES);
    std::fs::write(&path, vec![b' '; MAX_BYTES + 1]).unwrap();
    refused(read(&path), "limit of 4 MiB");
    refused(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0", "f"), "f: this is binary data");
    #[cfg(unix)]
    refused(read("/dev/zero".as_ref()), "a device");
}

#[test]
fn mutated_text_is_clean_or_refused() {
    mutations(&encodings(), 5000, |bytes| match decode(bytes, "f") {
        Ok(text) => assert!(!text.contains(['\r', '\0'])),
        Err(error) => assert!(error.to_string().starts_with("f: ")),
    });
}
