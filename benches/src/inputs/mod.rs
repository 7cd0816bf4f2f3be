//! The texts to parse. Generated ones are seeded, so every run has the same.

mod arithmetic;
mod blocks;
mod json;
mod lua;
mod toml;

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;

pub use blocks::Form;
pub use lua::Mistake;

use crate::Result;
use crate::contenders::Program;
use crate::workshop::{Workshop, read, run, write_if_changed};

/// The generated kinds hold their least size in bytes.
#[derive(Clone, PartialEq)]
pub enum Input {
    Json(usize),
    Arithmetic(usize),
    Lua(usize),
    /// The same with these mistakes, evenly spread.
    BrokenLua(usize, Vec<Mistake>),
    Toml(usize),
    /// So many statements at the top.
    Blocks(usize, Form),
    /// So many blocks, each inside the one before.
    Staircase(usize),
    Repeated {
        piece: &'static str,
        times: usize,
        end: &'static str,
    },
    File(PathBuf),
    FileRepeated(PathBuf, usize),
    LuaFiles(Vec<PathBuf>),
    /// Those of the files that the peers take. They refuse some valid Lua: full_moon, for one, `;;`.
    LuaFilesForPeers(Vec<PathBuf>),
    /// The top-level modules of the standard library of `python3`.
    PythonLibrary,
}

impl Input {
    pub fn repeat(piece: &'static str, times: usize, end: &'static str) -> Input {
        Input::Repeated { piece, times, end }
    }

    /// Writes the texts where contenders can read them.
    pub fn files(&self, workshop: &Workshop) -> Result<Vec<PathBuf>> {
        let random = &mut Rng::with_seed(1);
        let text = match self {
            Input::Json(size) => json::document(random, *size),
            Input::Arithmetic(size) => arithmetic::sum(random, *size),
            Input::Lua(size) => lua::chunk(random, *size),
            Input::Toml(size) => toml::document(random, *size),
            Input::BrokenLua(size, mistakes) => lua::broken(lua::chunk(random, *size), mistakes),
            Input::Blocks(statements, form) => blocks::program(random, *statements, *form),
            Input::Staircase(depth) => blocks::staircase(*depth),
            Input::Repeated { piece, times, end } => piece.repeat(*times) + end,
            Input::File(path) => read(path)?,
            Input::FileRepeated(path, times) => (read(path)? + "\n").repeat(*times),
            Input::LuaFiles(paths) | Input::LuaFilesForPeers(paths) => {
                let left_out = self.left_out(workshop)?;
                let kept = paths.iter().filter(|path| !left_out.contains(path));
                return kept.map(|path| save(workshop, &lua_file(path)?)).collect();
            }
            Input::PythonLibrary => return python_library(),
        };
        Ok(vec![save(workshop, &text)?])
    }

    /// The files that nobody parses, because a peer refuses them.
    pub fn left_out(&self, workshop: &Workshop) -> Result<Vec<PathBuf>> {
        let Input::LuaFilesForPeers(paths) = self else { return Ok(Vec::new()) };
        let build = |name| Program::Peer(name).build(workshop);
        let peers = [build("full_moon")?, build("tree_sitter")?];
        let mut refused = Vec::new();
        for path in paths {
            let file = save(workshop, &lua_file(path)?)?;
            for peer in &peers {
                let trial = Command::new(peer).args(["--loop", "1", "lua"]).arg(&file).output()?;
                if !trial.status.success() {
                    refused.push(path.clone());
                    break;
                }
            }
        }
        if refused.len() == paths.len() {
            return Err("the peers refuse every file".into());
        }
        Ok(refused)
    }
}

fn save(workshop: &Workshop, text: &str) -> Result<PathBuf> {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let path = workshop.target.join(format!("inputs/{:016x}.txt", hasher.finish()));
    write_if_changed(&path, text).map(|()| path)
}

/// Lua's loader takes any bytes, and drops a first line that starts with `#`.
fn lua_file(path: &Path) -> Result<String> {
    let bytes = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let as_latin_1 = |bytes: &[u8]| bytes.iter().map(|&byte| char::from(byte)).collect();
    let mut text = String::from_utf8(bytes).unwrap_or_else(|error| as_latin_1(error.as_bytes()));
    if text.starts_with('#') {
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
    Ok(text)
}

fn python_library() -> Result<Vec<PathBuf>> {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    let folder = run(Command::new("python3").args(["-c", script]))?;
    let files = files_in(Path::new(folder.trim_end()), "py")?;
    if files.is_empty() {
        return Err(format!("no Python modules in {}", folder.trim_end()).into());
    }
    Ok(files)
}

/// The files with this extension, in order. A missing folder has none.
pub fn files_in(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let mut files: Vec<PathBuf> =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    files.retain(|file| file.extension().is_some_and(|found| found == extension));
    files.sort();
    Ok(files)
}

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn word(random: &mut Rng) -> &'static str {
    // Some start as Lua's keywords do.
    let words = [
        "id",
        "name",
        "index",
        "count",
        "format",
        "ending",
        "value",
        "parent",
        "node",
        "width",
        "created_at",
        "items",
        "order",
        "total",
        "description",
        "x",
        "i",
        "function_table",
    ];
    pick(random, &words)
}

/// Joins `count` results of `item`.
fn several(count: usize, separator: &str, mut item: impl FnMut() -> String) -> String {
    (0..count).map(|_| item()).collect::<Vec<_>>().join(separator)
}

/// Joins results of `item` until there are `size` bytes.
fn fill(size: usize, separator: &str, mut item: impl FnMut() -> String) -> String {
    let mut text = item();
    while text.len() < size {
        text += separator;
        text += &item();
    }
    text
}
