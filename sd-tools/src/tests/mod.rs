mod agreement;
mod fixes;
mod gaps;
mod leaves;
mod merging;
mod operators;
mod parts;
mod size;
mod textbook;
mod verdicts;

use sd_grammar::model::RuleId;
use sd_grammar::{Compiled, compile_str};

const START: RuleId = RuleId(0);

fn compile(items: &str) -> Compiled {
    compile_str(&format!("pub mod g; {items}")).unwrap_or_else(|errors| panic!("{errors:#?}"))
}

/// A tenth of `all`, unless `SD_THOROUGH` is set, as it is in CI. `SD_SEEDS=5000..90000` tries others.
fn seeds(all: u64) -> std::ops::Range<u64> {
    let usual = if std::env::var_os("SD_THOROUGH").is_some() { all } else { all / 10 };
    let Ok(range) = std::env::var("SD_SEEDS") else { return 0..usual };
    let (first, end) = range.split_once("..").expect("SD_SEEDS is a range");
    first.parse().unwrap()..end.parse().unwrap()
}
