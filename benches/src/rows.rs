//! The table of the benchmark: each row's contenders, input and targets.

use std::path::{Path, PathBuf};

use crate::Result;
use crate::builds::{Build, Expanded};
use crate::contenders::Program::{self, ByHand, Iguana, LibpgQuery, Peer, Template};
use crate::contenders::SdProgram::{self, Forest, Member, Postgres};
use crate::inputs::{Form, Input, Mistake, files_in};
use crate::options::{Options, covers};
use crate::race::{Entry, Race};
use crate::targets::Target::{self, FastPath, Heap, Megabytes, NoSpareAllocation, Speed, Time};
use crate::versions::Version;

/// Ten times the input counts as linear up to these ratios. A larger input falls out of the caches,
/// and a vector that doubles may reserve sixteen times as much for ten times the items.
const LINEAR_TIME: f64 = 15.0;
const LINEAR_HEAP: f64 = 17.0;

/// The targets for the forest of a large grammar as people wrote it.
const LARGE_FOREST: [Target; 2] = [Speed("sd", "released", 2.5), Heap("sd", "released", 1.0)];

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
    let file = |path: String| Some(corpora?.join(path)).filter(|file| file.is_file());
    let standard = |name: &str| file(format!("standards/{name}"));
    let industrial = |name: &str| {
        file(format!("industrial/{name}.sd")).zip(file(format!("industrial/{name}.txt")))
    };
    let language =
        |name: &str| standard(&format!("{name}.sd")).zip(standard(&format!("{name}-large.txt")));
    let repeat = Input::repeat;
    let mut rows = Rows(Vec::new());

    rows.add_if("postgres", industrial("postgres").map(postgres));
    rows.add("json/generated", json(Input::Json(2_000_000)));
    rows.each("json", "documents", folder("json/documents", "json")?, |f| json(Input::File(f)));
    rows.add("arithmetic", arithmetic(Input::Arithmetic(1_000_000)));
    rows.add("layout", layout(10_000));
    rows.add("scannerless", scannerless(Input::Toml(1_000_000)));
    rows.add("lua/generated", lua(Input::Lua(500_000)));
    let programs = Some(folder("lua", "lua")?).filter(|files| !files.is_empty());
    rows.add_if("lua/corpus", programs.clone().map(Input::LuaFilesForPeers).map(lua));
    rows.add_if("lua/fast-path", programs.map(Input::LuaFiles).map(lua_fast_path));
    rows.add("python", python(Input::PythonLibrary));
    rows.add("recovery/parenthesis", recovery(Mistake::StrayParenthesis));
    rows.add("recovery/end", recovery(Mistake::DroppedEnd));

    let owned_json = |input| owned("with-sd/src/json/typed.rs", "json::Value", input);
    rows.each("owned/json", "documents", folder("json/documents", "json")?, |f| {
        owned_json(Input::File(f))
    });
    let owned_lua = |input| owned("../examples/lua/grammar.rs", "lua::Chunk", input);
    let programs = Some(folder("lua", "lua")?).filter(|files| !files.is_empty());
    rows.add("owned/lua", owned_lua(programs.map_or(Input::Lua(500_000), Input::LuaFiles)));

    for name in ["c", "java"] {
        rows.add_if(&format!("forest/{name}"), language(name).map(standard_forest));
    }
    for name in ["sqlite", "java"] {
        rows.add_if(&format!("forest/industrial/{name}"), industrial(name).map(industrial_forest));
    }
    rows.add("forest/triples", dense_forest("triples", repeat("b", 200, ""), 60.0));
    rows.add("forest/sums", dense_forest("sums", repeat("n+", 199, "n"), 25.0));
    rows.add("forest/orlov", orlov(repeat("x", 1_000_000, "")));

    rows.add(
        "linear/json",
        linear(sd(Member("json/main")), "typed", |n| Input::Json(n * 1_000_000)),
    );
    rows.add("linear/lua", linear(sd(Member("lua/manual")), "lua", |n| Input::Lua(n * 500_000)));
    let mistakes = |n| [Mistake::StrayParenthesis, Mistake::DroppedEnd].repeat(n * 10);
    let broken = |n| Input::BrokenLua(n * 200_000, mistakes(n));
    rows.add("linear/mistakes", linear(sd(Member("lua/broken")), "tree", broken));
    let c = language("c").map(|(grammar, text)| {
        linear(sd(Forest(grammar)), "forest", |n| Input::FileRepeated(text.clone(), n))
    });
    rows.add_if("linear/c", c);
    let items = "( x x x x x x x x x x x x ) a ( x x x x x x x x x x x x ) b\n";
    rows.add("linear/forks", linear(sd(Member("forks")), "list", |n| repeat(items, n * 2_000, "")));
    let tail = linear(sd(Member("forks")), "tail", |n| repeat("x", n * 100_000, "y"));
    rows.add("linear/right-recursion", tail);
    // The text grows with the square of the depth, so these are 5 and 50 MB.
    let depth = |n: usize| Input::Staircase((n * 10_000_000).isqrt());
    rows.add("linear/indentation", linear(sd(Member("blocks")), "layout", depth));
    let blank = |n| repeat("  \n", n * 100_000, "x = 1");
    rows.add("linear/blank-lines", linear(sd(Member("blocks")), "layout", blank));

    rows.add("reuse/json", reuse(sd(Member("json/main")), r#"{"a":[1,2],"b":true}"#));
    rows.add("reuse/arithmetic", reuse(sd(Member("arithmetic")), "-(1 + 23) * 4^5 - 67"));

    let expansion = |what, seconds| Work::Build(Build::Expansion(what, seconds));
    let example = |name| Expanded::Module(own(&format!("../examples/{name}/grammar.rs")));
    rows.add("expansion/json", expansion(example("json"), 0.1));
    rows.add("expansion/lua", expansion(example("lua"), 1.5));
    let grammars = folder("ambiguity", "sd")?;
    rows.each("expansion", "ambiguity", grammars, |f| expansion(Expanded::Grammar(f), 5.0));

    rows.add("build/calculator", Work::Build(Build::Calculator));
    let check = |(grammar, _)| Build::Check(Expanded::Grammar(grammar), Some(600.0));
    rows.add_if("build/check/postgres", industrial("postgres").map(check).map(Work::Build));
    let tuned_lua = Expanded::Module(own("with-sd/src/lua/tuned_grammar.rs"));
    rows.add("build/check/lua", Work::Build(Build::Check(tuned_lua, None)));
    let parses = |(grammar, text)| Work::Build(Build::Parses { grammar, text });
    rows.add_if("build/plsql", industrial("plsql").map(parses));
    rows.add_if("build/java/lines", standard("java.sd").map(Build::Lines).map(Work::Build));
    rows.add_if("build/java/release", standard("java.sd").map(Build::Release).map(Work::Build));
    Ok(rows.0)
}

fn postgres((grammar, text): (PathBuf, PathBuf)) -> Work {
    let ours = sd(Postgres(grammar));
    let contenders = [
        ("libpg_query", LibpgQuery, "raw"),
        ("sd/typed", ours.clone(), "typed"),
        ("sd/tree", ours.clone(), "tree"),
        ("sd/forest", ours, "forest"),
    ];
    let targets = ["sd/typed", "sd/tree", "sd/forest"].map(|it| Time(it, "libpg_query", 1.5));
    race(&Input::File(text), contenders, targets)
}

fn json(input: Input) -> Work {
    let contenders = [
        ("hand", ByHand, "json"),
        ("sd/actions", sd(Member("json/main")), "actions"),
        ("sd/typed", sd(Member("json/main")), "typed"),
        ("serde_json", Peer("serde_json"), "json"),
        ("simd-json", Peer("simd_json"), "json"),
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
        ("sd/actions", sd(Member("arithmetic")), "actions"),
        ("peg", Peer("peg"), "arithmetic"),
        ("lalrpop", Peer("lalrpop"), "arithmetic"),
    ];
    race(&input, contenders, [Time("sd/actions", "hand", 1.4)])
}

fn layout(statements: usize) -> Work {
    let entry = |case, form| Entry {
        name: format!("sd/{case}"),
        program: sd(Member("blocks")),
        case,
        input: Input::Blocks(statements, form),
    };
    let entries = vec![entry("braces", Form::Braces), entry("layout", Form::Layout)];
    Work::Race(Race::new(entries, vec![Time("sd/layout", "sd/braces", 1.2)]))
}

fn scannerless(input: Input) -> Work {
    let contenders = [
        ("sd/tokens", sd(Member("toml")), "tokens"),
        ("sd/scannerless", sd(Member("toml")), "scannerless"),
    ];
    race(&input, contenders, [Time("sd/scannerless", "sd/tokens", 5.0)])
}

fn lua(input: Input) -> Work {
    let contenders = [
        ("full_moon", Peer("full_moon"), "lua"),
        ("tree-sitter", Peer("tree_sitter"), "lua"),
        ("sd/typed", sd(Member("lua/manual")), "lua"),
        ("sd/tuned", sd(Member("lua/tuned")), "lua"),
    ];
    let targets = [
        Speed("sd/typed", "full_moon", 1.0),
        Time("sd/typed", "sd/tuned", 1.2),
        Time("sd/typed", "released/tuned", 1.2),
    ];
    race(&input, contenders, targets)
}

fn python(input: Input) -> Work {
    let ruff = "ruff_python_ast = \"=0.0.10\"\nruff_python_parser = \"=0.0.10\"\n";
    let tree_sitter = "tree-sitter = \"0.27.3\"\ntree-sitter-python = \"0.25\"\n";
    let contenders = [
        ("ruff", Template("ruff_python", ruff), "python"),
        ("tree-sitter", Template("tree_sitter_on_python", tree_sitter), "python"),
        ("sd/typed", sd(SdProgram::Python), "python"),
    ];
    race(&input, contenders, [Time("sd/typed", "ruff", 1.3), Speed("sd/typed", "tree-sitter", 1.0)])
}

fn owned(grammar: &str, start: &'static str, input: Input) -> Work {
    let program = sd(SdProgram::Owned(own(grammar), start));
    let contenders = [("sd/borrowed", program.clone(), "borrowed"), ("sd/owned", program, "owned")];
    race(&input, contenders, [Time("sd/owned", "sd/borrowed", 1.5)])
}

fn recovery(mistake: Mistake) -> Work {
    const SIZE: usize = 810_000;
    let (valid, broken) = (Input::Lua(SIZE), Input::BrokenLua(SIZE, vec![mistake]));
    let entry = |name: &str, program, case, input: &Input| Entry {
        name: name.into(),
        program,
        case,
        input: input.clone(),
    };
    let ours = || sd(Member("lua/broken"));
    let entries = vec![
        entry("sd/valid/tree", ours(), "tree", &valid),
        entry("sd/valid/typed", ours(), "typed", &valid),
        entry("sd/tree", ours(), "tree", &broken),
        entry("sd/typed", ours(), "typed", &broken),
        entry("tree-sitter", Peer("tree_sitter"), "broken", &broken),
    ];
    let targets = vec![
        Time("sd/tree", "sd/valid/tree", 2.5),
        Time("sd/typed", "sd/valid/typed", 2.5),
        Speed("sd/tree", "tree-sitter", 1.0),
    ];
    Work::Race(Race::new(entries, targets))
}

fn lua_fast_path(input: Input) -> Work {
    race(&input, [("sd/typed", sd(Member("lua/manual")), "lua")], [FastPath("sd/typed", 95.0)])
}

fn standard_forest((grammar, text): (PathBuf, PathBuf)) -> Work {
    let contenders =
        [("iguana", Iguana(grammar.clone()), "forest"), ("sd", sd(Forest(grammar)), "forest")];
    let targets = [Speed("sd", "iguana", 5.0), Heap("sd", "iguana", 0.1)];
    race(&Input::File(text), contenders, targets.into_iter().chain(LARGE_FOREST))
}

fn industrial_forest((grammar, text): (PathBuf, PathBuf)) -> Work {
    race(&Input::File(text), [("sd", sd(Forest(grammar)), "forest")], LARGE_FOREST)
}

fn dense_forest(name: &'static str, input: Input, megabytes: f64) -> Work {
    let grammar = own(&format!("grammars/{name}.sd"));
    let contenders = [
        ("iguana", Iguana(grammar.clone()), "forest"),
        ("sd", sd(Forest(grammar)), "forest"),
        ("gearley", Peer("gearley"), name),
    ];
    race(&input, contenders, [Speed("sd", "iguana", 2.0), Megabytes("sd", megabytes)])
}

fn orlov(input: Input) -> Work {
    let contenders = [
        ("gearley", Peer("gearley"), "orlov"),
        ("sd", sd(Forest(own("grammars/orlov.sd"))), "forest"),
    ];
    race(&input, contenders, [Speed("sd", "gearley", 5.0)])
}

fn linear(program: Program, case: &'static str, input: impl Fn(usize) -> Input) -> Work {
    let entry = |name: &str, times| Entry {
        name: name.into(),
        program: program.clone(),
        case,
        input: input(times),
    };
    Work::Race(Race::new(
        vec![entry("sd/once", 1), entry("sd/tenfold", 10)],
        vec![
            Time("sd/tenfold", "sd/once", LINEAR_TIME),
            Heap("sd/tenfold", "sd/once", LINEAR_HEAP),
        ],
    ))
}

fn reuse(program: Program, text: &'static str) -> Work {
    race(&Input::repeat(text, 1, ""), [("sd", program, "reused")], [NoSpareAllocation("sd")])
}

/// Each contender is its name, its program, and the case that the program runs.
fn race(
    input: &Input,
    contenders: impl IntoIterator<Item = (&'static str, Program, &'static str)>,
    targets: impl IntoIterator<Item = Target>,
) -> Work {
    let entry = |(name, program, case)| Entry {
        name: String::from(name),
        program,
        case,
        input: input.clone(),
    };
    Work::Race(Race::new(
        contenders.into_iter().map(entry).collect(),
        targets.into_iter().collect(),
    ))
}

fn sd(program: SdProgram) -> Program {
    Program::Sd(Version::Current, program)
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
        match self.work {
            Work::NeedsCorpora => format!("{:<28}(needs --corpora)", self.name),
            _ => format!("{:<28}{}", self.name, self.contenders().join(", ")),
        }
    }

    fn contenders(&self) -> Vec<&str> {
        match &self.work {
            Work::Race(race) => race.entries.iter().map(|entry| entry.name.as_str()).collect(),
            Work::Build(build) => build.contenders().to_vec(),
            Work::NeedsCorpora => Vec::new(),
        }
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
    let contenders: Vec<&str> = rows.iter().flat_map(Row::contenders).collect();
    let is_contender = |name: &String| contenders.iter().any(|known| covers(name, known));
    let is_row = |name: &String| rows.iter().any(|row| covers(name, &row.name));
    let mut named = options.only.iter().chain(options.skip.iter().filter(|name| !is_row(name)));
    if let Some(unknown) = named.find(|name| !is_contender(name)) {
        return Err(format!("{unknown} is in none of these rows; try --list").into());
    }
    rows.retain(|row| !options.skips(&row.name));
    for row in &mut rows {
        if let Work::Race(race) = &mut row.work {
            race.entries.retain(|entry| options.wants_contender(&entry.name));
        }
    }
    Ok(rows)
}
