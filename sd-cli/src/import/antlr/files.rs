//! Joins a parser, its lexer and what they import into one list of rules.

use std::collections::HashSet;

use super::reader::{self, File, Rule, setting};
use crate::failure::Failure;
use crate::import::expr::Name;
use crate::import::sources::{Place, Sources};

pub struct Grammar {
    pub name: String,
    pub place: Place,
    /// The lexer's `caseInsensitive`.
    pub any_case: bool,
    pub rules: Vec<Rule>,
}

pub fn gather(sources: &mut Sources) -> Result<Grammar, Failure> {
    let mut files = read_all(sources)?;
    let is_imported = |file: &File| {
        files.iter().flat_map(|it| &it.imports).any(|import| import.text == file.name.text)
    };
    let mut roots: Vec<_> = (0..files.len()).filter(|&it| !is_imported(&files[it])).collect();
    roots.sort_by_key(|&root| files[root].is_lexer);
    let (first, last) = match roots[..] {
        [] => {
            return Err(sources.error(&files[0].place, "the grammars import each other").faulty());
        }
        [only] if files[only].is_parser => {
            let error = sources.error(&files[only].place, "a parser grammar needs its lexer");
            return Err(error.help("name the lexer's file too").no_answer());
        }
        [only] => (&files[only], &files[only]),
        [parser, lexer] if !files[parser].is_lexer && files[lexer].is_lexer => {
            (&files[parser], &files[lexer])
        }
        [.., other] => {
            let error = sources.error(&files[other].place, "this is one grammar too many");
            let help = "name a combined grammar, or a parser and its lexer, and what they import";
            return Err(error.help(help).no_answer());
        }
    };
    let name = &first.name.text;
    let short = name.strip_suffix("Parser").filter(|it| first.is_parser && !it.is_empty());
    let mut grammar = Grammar {
        name: short.unwrap_or(name).trim_end_matches('_').to_owned(),
        place: first.place.clone(),
        any_case: setting(&last.options, "caseInsensitive").is_some_and(|it| it.value == "true"),
        rules: Vec::new(),
    };
    // A rule overrides those that its file imports, and an earlier import a later one.
    let (mut pending, mut taken) = (roots, HashSet::new());
    pending.reverse();
    while let Some(index) = pending.pop() {
        let rules = std::mem::take(&mut files[index].rules).into_iter();
        grammar.rules.extend(rules.filter(|rule| taken.insert(rule.item.name.text.clone())));
        let imports = std::mem::take(&mut files[index].imports).into_iter().rev();
        pending.extend(
            imports.filter_map(|it| files.iter().position(|file| file.name.text == it.text)),
        );
    }
    Ok(grammar)
}

/// A grammar that is needed and was not named is sought beside the one that needs it.
fn read_all(sources: &mut Sources) -> Result<Vec<File>, Failure> {
    let mut files = Vec::new();
    for index in 0.. {
        while files.len() < sources.files.len() {
            files.push(checked(reader::read(sources, files.len())?, sources)?);
        }
        let Some(file) = files.get(index) else { break };
        let lacks_lexer = file.is_parser && !files.iter().any(|it| it.is_lexer);
        let lexer = setting(&file.options, "tokenVocab").filter(|_| lacks_lexer);
        let lexer = lexer.map(|it| Name { text: it.value.clone(), place: it.place.clone() });
        for Name { text, place } in file.imports.iter().chain(&lexer) {
            if files.iter().all(|it| it.name.text != *text) {
                let path = sources.files[index].path.with_file_name(format!("{text}.g4"));
                if !path.is_file() {
                    let error = sources.error(place, format!("cannot find the grammar `{text}`"));
                    let help = format!("name its file too, or put it at {}", path.display());
                    return Err(error.help(help).no_answer());
                }
                sources.open(&path)?;
            }
        }
    }
    Ok(files)
}

fn checked(file: File, sources: &mut Sources) -> Result<File, Failure> {
    let mut defined = HashSet::new();
    for Rule { item, commands, .. } in &file.rules {
        let Name { text, place } = &item.name;
        if !defined.insert(text) {
            return Err(sources.error(place, format!("`{text}` is already defined")).faulty());
        }
        let is_misplaced = |_: &_| !reader::is_token(text) || item.alternatives.len() > 1;
        if let Some(command) = commands.first().filter(is_misplaced) {
            let title = "a command can only end a lexer rule with one alternative";
            return Err(sources.error(&command.place, title).faulty());
        }
    }
    if let Some(class) = setting(&file.options, "superClass") {
        sources.leave_out(&class.place, "the code of this class");
    }
    Ok(file)
}
