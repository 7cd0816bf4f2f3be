//! Builds PostgreSQL's own parser from the C sources in the pg_query crate.
//!
//! The crate itself is not built: it needs libclang, and gives the tree only through protobuf.

use std::path::{Path, PathBuf};

use crate::Result;
use crate::workshop::{Package, Workshop, run};

const VERSION: &str = "18.1.0";

pub fn package(workshop: &Workshop) -> Result<Package> {
    let dependencies = workshop.contender_dependency() + "\n[build-dependencies]\ncc = \"1\"\n";
    let package = workshop.package("libpg-query", &dependencies)?;
    let script = include_str!("../templates/libpg_query/build.rs");
    let sources = sources(workshop)?;
    package.write("build.rs", &format!("{script}\nconst SOURCES: &str = {sources:?};\n"))?;
    package.write("src/main.rs", include_str!("../templates/libpg_query/main.rs"))?;
    package.write("src/raw_parse.c", include_str!("../templates/libpg_query/raw_parse.c"))?;
    Ok(package)
}

/// Has cargo fetch the crate, and say where it is.
fn sources(workshop: &Workshop) -> Result<PathBuf> {
    let fetcher =
        workshop.package("libpg-query-sources", &format!("pg_query = \"={VERSION}\"\n"))?;
    fetcher.write("src/lib.rs", "")?;
    let metadata = run(&mut fetcher.cargo(&["metadata", "--format-version", "1"]))?;
    let ending = format!("pg_query-{VERSION}/Cargo.toml");
    let manifest = metadata.split('"').find(|text| text.ends_with(&ending));
    Ok(Path::new(manifest.ok_or("cargo does not say where pg_query is")?)
        .with_file_name("libpg_query"))
}
