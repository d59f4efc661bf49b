//! `validate`, `report`, `sweep` and `tune`.

#[path = "../common/mod.rs"]
mod common;
mod searches;
mod suites;
