//! The table of the benchmark: each row's contenders, input and targets.

use std::path::{Path, PathBuf};

use crate::Result;
use crate::builds::{Build, Expanded};
use crate::contenders::Program::{self, ByHand, Iguana, Peer, Sd, SdForest};
use crate::inputs::{Input, files_in};
use crate::options::{Options, covers};
use crate::race::{Entry, Race};
use crate::targets::Target::{self, FastPath, Heap, Megabytes, NoSpareAllocation, Speed, Time};

/// Ten times the input counts as linear up to these ratios. A larger input falls out of the caches,
/// and a vector that doubles may reserve sixteen times as much for ten times the items.
const LINEAR_TIME: f64 = 15.0;
const LINEAR_HEAP: f64 = 17.0;

pub struct Row {
    pub name: String,
    pub work: Work,
}

pub enum Work {
    Race(Race),
    Build(Build),
    NeedsCorpora,
}

pub fn all(corpora: Option<&Path>) -> Result<Vec<Row>> {
    let folder = |path: &str, extension| match corpora {
        Some(corpora) => files_in(&corpora.join(path), extension),
        None => Ok(Vec::new()),
    };
    let standard = |file: &str| Some(corpora?.join("standards").join(file)).filter(|f| f.is_file());
    let language =
        |name: &str| standard(&format!("{name}.sd")).zip(standard(&format!("{name}-large.txt")));
    let repeat = Input::repeat;
    let mut rows = Rows(Vec::new());

    rows.add("json/generated", json(Input::Json(2_000_000)));
    rows.each("json", "documents", folder("json/documents", "json")?, |f| json(Input::File(f)));
    rows.add("arithmetic", arithmetic(Input::Arithmetic(1_000_000)));
    rows.add("lua/generated", lua(Input::Lua(500_000)));
    let programs = Some(folder("lua", "lua")?).filter(|files| !files.is_empty());
    rows.add_if("lua/corpus", programs.clone().map(Input::LuaFilesForFullMoon).map(lua));
    rows.add_if("lua/fast-path", programs.map(Input::LuaFiles).map(lua_fast_path));

    for name in ["c", "java"] {
        rows.add_if(&format!("forest/{name}"), language(name).map(standard_forest));
    }
    rows.add("forest/triples", dense_forest("triples", repeat("b", 200, ""), 60.0));
    rows.add("forest/sums", dense_forest("sums", repeat("n+", 199, "n"), 25.0));
    rows.add("forest/orlov", orlov(repeat("x", 1_000_000, "")));

    rows.add("linear/json", linear(Sd("sd-json"), "typed", |n| Input::Json(n * 1_000_000)));
    rows.add("linear/lua", linear(Sd("sd-lua"), "lua", |n| Input::Lua(n * 500_000)));
    let c = language("c").map(|(grammar, text)| {
        linear(SdForest(grammar), "forest", |n| Input::FileRepeated(text.clone(), n))
    });
    rows.add_if("linear/c", c);
    let items = "( x x x x x x x x x x x x ) a ( x x x x x x x x x x x x ) b\n";
    rows.add("linear/forks", linear(Sd("sd-forks"), "list", |n| repeat(items, n * 2_000, "")));
    let tail = linear(Sd("sd-forks"), "tail", |n| repeat("x", n * 100_000, "y"));
    rows.add("linear/right-recursion", tail);

    rows.add("reuse/json", reuse(Sd("sd-json"), r#"{"a":[1,2],"b":true}"#));
    rows.add("reuse/arithmetic", reuse(Sd("sd-arithmetic"), "-(1 + 23) * 4^5 - 67"));

    let expansion = |what, seconds| Work::Build(Build::Expansion(what, seconds));
    let example = |name| Expanded::Module(own(&format!("../examples/{name}/grammar.rs")));
    rows.add("expansion/json", expansion(example("json"), 0.1));
    rows.add("expansion/lua", expansion(example("lua"), 1.5));
    let grammars = folder("ambiguity", "sd")?;
    rows.each("expansion", "ambiguity", grammars, |f| expansion(Expanded::Grammar(f), 5.0));

    rows.add("build/calculator", Work::Build(Build::Calculator));
    rows.add_if("build/java/lines", standard("java.sd").map(Build::Lines).map(Work::Build));
    rows.add_if("build/java/release", standard("java.sd").map(Build::Release).map(Work::Build));
    Ok(rows.0)
}

fn json(input: Input) -> Work {
    let contenders = [
        ("hand", ByHand, "json"),
        ("sd/actions", Sd("sd-json"), "actions"),
        ("sd/typed", Sd("sd-json"), "typed"),
        ("winnow", Peer("winnow"), "json"),
        ("peg", Peer("peg"), "json"),
        ("lalrpop", Peer("lalrpop"), "json"),
        ("pest", Peer("pest"), "json"),
    ];
    let targets = [
        Time("sd/actions", "hand", 1.3),
        Heap("sd/actions", "hand", 1.5),
        Time("sd/typed", "hand", 2.5),
        Speed("sd/typed", "lalrpop", 1.0),
        Speed("sd/typed", "pest", 4.0),
    ];
    race(&input, contenders, targets)
}

fn arithmetic(input: Input) -> Work {
    let contenders = [
        ("hand", ByHand, "arithmetic"),
        ("sd/actions", Sd("sd-arithmetic"), "actions"),
        ("peg", Peer("peg"), "arithmetic"),
        ("lalrpop", Peer("lalrpop"), "arithmetic"),
    ];
    race(&input, contenders, [Time("sd/actions", "hand", 1.4)])
}

fn lua(input: Input) -> Work {
    let contenders = [("full_moon", Peer("full_moon"), "lua"), ("sd/typed", Sd("sd-lua"), "lua")];
    race(&input, contenders, [Speed("sd/typed", "full_moon", 1.0)])
}

fn lua_fast_path(input: Input) -> Work {
    race(&input, [("sd/typed", Sd("sd-lua"), "lua")], [FastPath("sd/typed", 95.0)])
}

fn standard_forest((grammar, text): (PathBuf, PathBuf)) -> Work {
    let contenders =
        [("iguana", Iguana(grammar.clone()), "forest"), ("sd", SdForest(grammar), "forest")];
    race(&Input::File(text), contenders, [Speed("sd", "iguana", 5.0), Heap("sd", "iguana", 0.1)])
}

fn dense_forest(name: &'static str, input: Input, megabytes: f64) -> Work {
    let grammar = own(&format!("grammars/{name}.sd"));
    let contenders = [
        ("iguana", Iguana(grammar.clone()), "forest"),
        ("sd", SdForest(grammar), "forest"),
        ("gearley", Peer("gearley"), name),
    ];
    race(&input, contenders, [Speed("sd", "iguana", 2.0), Megabytes("sd", megabytes)])
}

fn orlov(input: Input) -> Work {
    let contenders = [
        ("gearley", Peer("gearley"), "orlov"),
        ("sd", SdForest(own("grammars/orlov.sd")), "forest"),
    ];
    race(&input, contenders, [Speed("sd", "gearley", 5.0)])
}

fn linear(program: Program, case: &'static str, input: impl Fn(usize) -> Input) -> Work {
    let entry = |name, times| Entry { name, program: program.clone(), case, input: input(times) };
    Work::Race(Race {
        entries: vec![entry("sd/once", 1), entry("sd/tenfold", 10)],
        targets: vec![
            Time("sd/tenfold", "sd/once", LINEAR_TIME),
            Heap("sd/tenfold", "sd/once", LINEAR_HEAP),
        ],
    })
}

fn reuse(program: Program, text: &'static str) -> Work {
    race(&Input::repeat(text, 1, ""), [("sd", program, "reused")], [NoSpareAllocation("sd")])
}

/// Each contender is its name, its program, and the case that the program runs.
fn race(
    input: &Input,
    contenders: impl IntoIterator<Item = (&'static str, Program, &'static str)>,
    targets: impl Into<Vec<Target>>,
) -> Work {
    let entry = |(name, program, case)| Entry { name, program, case, input: input.clone() };
    Work::Race(Race {
        entries: contenders.into_iter().map(entry).collect(),
        targets: targets.into(),
    })
}

fn own(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

struct Rows(Vec<Row>);

impl Rows {
    fn add(&mut self, name: &str, work: Work) {
        self.0.push(Row { name: name.into(), work });
    }

    fn add_if(&mut self, name: &str, work: Option<Work>) {
        self.add(name, work.unwrap_or(Work::NeedsCorpora));
    }

    /// A row for each file. Without files, the row `missing` says so.
    fn each(
        &mut self,
        group: &str,
        missing: &str,
        files: Vec<PathBuf>,
        work: impl Fn(PathBuf) -> Work,
    ) {
        if files.is_empty() {
            self.add(&format!("{group}/{missing}"), Work::NeedsCorpora);
        }
        for file in files {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy();
            self.add(&format!("{group}/{stem}"), work(file.clone()));
        }
    }
}

impl Row {
    pub fn summary(&self) -> String {
        let detail = match &self.work {
            Work::Race(race) => race.entries.iter().map(|e| e.name).collect::<Vec<_>>().join(", "),
            Work::Build(build) => build.contenders().join(", "),
            Work::NeedsCorpora => "(needs --corpora)".into(),
        };
        format!("{:<24}{detail}", self.name)
    }
}

/// Keeps the rows and contenders that the command line asks for.
pub fn select(mut rows: Vec<Row>, options: &Options) -> Result<Vec<Row>> {
    let chosen = |wanted: &String, row: &Row| wanted == "all" || covers(wanted, &row.name);
    if let Some(unknown) = options.rows.iter().find(|w| !rows.iter().any(|row| chosen(w, row))) {
        return Err(format!("no row is called {unknown}; try --list").into());
    }
    rows.retain(|row| match options.rows.as_slice() {
        [] => options.list || !covers("build", &row.name),
        wanted => wanted.iter().any(|wanted| chosen(wanted, row)),
    });
    let mut names = Vec::new();
    for row in &mut rows {
        match &mut row.work {
            Work::Race(race) => {
                race.entries.retain(|entry| options.wants_contender(entry.name));
                names.extend(race.entries.iter().map(|entry| entry.name));
            }
            Work::Build(build) => names.extend(build.contenders()),
            Work::NeedsCorpora => {}
        }
    }
    match options.only.iter().find(|wanted| !names.iter().any(|name| covers(wanted, name))) {
        Some(unknown) => Err(format!("{unknown} is in none of these rows; try --list").into()),
        None => Ok(rows),
    }
}
