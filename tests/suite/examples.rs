//! The grammars of the examples, and what the examples make of their trees.

#[path = "../../examples/calc.rs"]
#[expect(dead_code, reason = "it has a `main`")]
mod calculator;
#[path = "../../examples/diagram.rs"]
#[expect(dead_code, reason = "it has a `main`")]
mod diagram;
#[path = "../../examples/common"]
mod common {
    pub mod decode;
    pub mod position;
}
#[path = "../../examples/indent"]
mod indent {
    pub mod braces;
    pub mod grammar;
    pub mod lexer;
}
#[path = "../../examples/json"]
pub mod json {
    pub mod census;
    pub mod grammar;
}
#[path = "../../examples/jsonc"]
mod jsonc {
    pub mod format;
    pub mod grammar;
}
#[path = "../../examples/lua"]
pub mod lua {
    pub mod grammar;
    #[path = "../lua_globals/lint.rs"]
    pub mod lint;
    pub mod outline;
}
#[path = "../../examples/one_address/compiler.rs"]
mod one_address;
#[path = "../../examples/pascal"]
pub mod pascal {
    pub mod grammar;
    pub mod outline;
}
#[path = "../../examples/sentences"]
mod sentences {
    pub mod grammar;
    pub mod likeliest;
}

#[path = "../../examples/sql"]
mod sql {
    pub mod grammar;
    pub mod needs;
}
#[path = "../../examples/uri"]
mod uri {
    pub mod grammar;
    pub mod parts;
}

mod files;
mod jsonc_cases;
mod lua_cases;
mod pascal_cases;
mod results;
mod sql_cases;
mod uri_cases;
