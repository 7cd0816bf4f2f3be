//! Compiles libpg_query's raw parser. `SOURCES` is defined by a line that set-up appends.

use std::path::Path;

fn main() {
    println!("cargo:rerun-if-changed=src/raw_parse.c");
    let sources = Path::new(SOURCES);
    let postgres = sources.join("src/postgres").read_dir().unwrap().map(|it| it.unwrap().path());
    cc::Build::new()
        .files(postgres.filter(|file| file.extension().is_some_and(|it| it == "c")))
        .files(["src/pg_query.c", "src/pg_query_parse.c"].map(|file| sources.join(file)))
        .file("src/raw_parse.c")
        .includes(
            [".", "vendor", "src", "src/include", "src/postgres/include"]
                .map(|it| sources.join(it)),
        )
        .flag("-fno-strict-aliasing")
        .flag("-fwrapv")
        .warnings(false)
        .compile("raw_parse");
}
