//! One HTML page with every picture of a grammar. It needs no other file and no script.

use std::collections::BTreeMap;

use sd_grammar::model::{
    AlternativeId, Body, ComponentId, Grammar, RuleId, Symbol, TokenId, TokenKind,
};
use sd_grammar::written::{Child, Step, Written};
use sd_pictures::{Artist, escape};

use super::markdown;

const LEGEND: &str = "<p class=\"legend\"><span class=\"rule\">a rule</span> \
    <span class=\"token\">a token or /pattern/</span> <span class=\"literal\">this text</span> \
    Small words above a box name its field, and those after an alternative its variant.</p>\n";

pub fn write(grammar: &Grammar) -> String {
    let link = |symbol| Some(format!("#{}", anchor(name_of(grammar, symbol)?)));
    let page = Page { grammar, artist: Artist { grammar, link: &link }, users: users(grammar) };
    let rules: Vec<_> = grammar.rule_ids().map(Symbol::Rule).collect();
    let tokens = (0..grammar.tokens.len()).map(|index| Symbol::Token(TokenId::new(index)));
    let tokens: Vec<_> = tokens.filter(|&token| name_of(grammar, token).is_some()).collect();

    let name = escape(&grammar.module.name.text);
    let mut contents = format!("<h2>Rules</h2>\n{}\n", page.links(&rules, "\n"));
    let mut main = format!("<h1>{name}</h1>\n{}", page.docs(&grammar.module.docs));
    if grammar.module.ignore_case {
        main += "<p>Literals match in any case.</p>\n";
    }
    if grammar.module.scannerless.is_some() {
        main += "<p>No tokens compete: each is tried at every length that it matches.</p>\n";
    }
    main += LEGEND;
    main += "<h2>Rules</h2>\n";
    main.extend(grammar.rule_ids().map(|rule| page.rule(rule)));
    if !tokens.is_empty() {
        contents += &format!("<h2>Tokens</h2>\n{}\n", page.links(&tokens, "\n"));
        main += "<h2>Tokens</h2>\n";
        main.extend((0..grammar.tokens.len()).filter_map(|index| page.token(TokenId::new(index))));
    }
    if let skips @ [_, ..] = &grammar.skips_of(0)[..] {
        main += "<h2>Skipped between tokens</h2>\n";
        main.extend(skips.iter().map(|skip| figure(page.artist.matcher(skip, "skipped"))));
    }
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n\
         <title>{name}: syntax diagrams</title>\n<style>\n{}</style>\n</head>\n<body>\n\
         <main>\n{main}</main>\n<nav>\n{contents}</nav>\n</body>\n</html>",
        include_str!("page.css")
    )
}

struct Page<'g> {
    grammar: &'g Grammar,
    artist: Artist<'g>,
    users: BTreeMap<Symbol, Vec<Symbol>>,
}

impl Page<'_> {
    fn rule(&self, id: RuleId) -> String {
        let rule = &self.grammar.rules[id];
        let mut html = String::new();
        if let Body::Entry { component, .. } = self.grammar.alternatives[rule.alternatives[0]].body
        {
            html += &self.component_before(id, component);
        }
        let mut body = self.docs(&rule.docs) + &figure(self.artist.rule(id));
        if let Some(&(_, scope)) = self.grammar.gaps.scoped_rules.iter().find(|it| it.0 == id) {
            let skips = self.grammar.skips_of(scope);
            body += if skips.is_empty() {
                "<p>Nothing is skipped inside it.</p>\n"
            } else {
                "<p>Skipped inside it:</p>\n"
            };
            body.extend(skips.iter().map(|skip| figure(self.artist.matcher(skip, "skipped"))));
        }
        let notes: String = rule.alternatives.iter().enumerate().map(|it| self.note(it)).collect();
        if !notes.is_empty() {
            body += &format!("<dl>\n{notes}</dl>\n");
        }
        let tags = [(rule.public, "start rule"), (rule.ambiguous, "may be ambiguous")];
        let tags = tags.iter().filter(|tag| tag.0).map(|tag| format!(" <small>{}</small>", tag.1));
        html + &self.section(Symbol::Rule(id), &tags.collect::<String>(), &body)
    }

    /// A component's docs come before its first entry, and so does its picture if it has several.
    fn component_before(&self, rule: RuleId, id: ComponentId) -> String {
        let entries: Vec<_> =
            sd_pictures::entries(self.grammar, id).map(|it| Symbol::Rule(it.0)).collect();
        let docs = &self.grammar.components[id].docs;
        if entries[0] != Symbol::Rule(rule) || entries.len() == 1 && docs.is_empty() {
            return String::new();
        }
        let picture =
            if entries.len() > 1 { figure(self.artist.component(id)) } else { String::new() };
        let (title, docs) = (self.links(&entries, ", "), self.docs(docs));
        format!("<section>\n<h3>The diagram of {title}</h3>\n{docs}{picture}</section>\n")
    }

    /// The docs of one alternative.
    fn note(&self, (position, &id): (usize, &AlternativeId)) -> String {
        let alternative = &self.grammar.alternatives[id];
        if alternative.docs.is_empty() {
            return String::new();
        }
        let lone = alternative.lone().and_then(|leaf| name_of(self.grammar, leaf.symbol));
        let name = alternative.variant.as_ref().map(|variant| &variant.text[..]).or(lone);
        let name = name.map_or_else(|| format!("Alternative {}", position + 1), escape);
        format!("<dt>{name}</dt><dd>{}</dd>\n", self.docs(&alternative.docs))
    }

    fn token(&self, id: TokenId) -> Option<String> {
        let (token, name) = (&self.grammar.tokens[id], name_of(self.grammar, Symbol::Token(id))?);
        let definition = match &token.kind {
            TokenKind::Text(matcher) => figure(self.artist.matcher(matcher, name)),
            TokenKind::Item { pattern, .. } => {
                format!("<p><code>{}</code></p>\n", escape(&pattern.to_string()))
            }
            TokenKind::End | TokenKind::Empty => return None,
        };
        Some(self.section(Symbol::Token(id), "", &(self.docs(&token.docs) + &definition)))
    }

    fn section(&self, symbol: Symbol, tags: &str, body: &str) -> String {
        let name = anchor(name_of(self.grammar, symbol).unwrap_or_default());
        let users = self.users.get(&symbol).map_or(String::new(), |users| {
            format!("<p class=\"users\">Used in {}</p>\n", self.links(users, ", "))
        });
        let title = self.links(&[symbol], "");
        format!("<section id=\"{name}\">\n<h3>{title}{tags}</h3>\n{body}{users}</section>\n")
    }

    fn links(&self, symbols: &[Symbol], between: &str) -> String {
        let names = symbols.iter().filter_map(|&symbol| name_of(self.grammar, symbol));
        names
            .map(|name| format!("<a href=\"#{}\">{}</a>", anchor(name), escape(name)))
            .collect::<Vec<_>>()
            .join(between)
    }

    fn docs(&self, docs: &[String]) -> String {
        let rules = self.grammar.rules.iter().map(|rule| &rule.name);
        let names = rules.chain(self.grammar.tokens.iter().filter_map(|token| token.name.as_ref()));
        let link =
            |wanted: &str| names.clone().any(|it| it.text == wanted).then(|| format!("#{wanted}"));
        markdown::to_html(docs, &link)
    }
}

fn figure(picture: String) -> String {
    format!("<figure>{picture}</figure>\n")
}

/// Rules and tokens share one set of names. Only those of instances have more than letters.
fn anchor(name: &str) -> String {
    let spell = |it: char| match it.is_ascii() && !it.is_alphanumeric() && it != '_' {
        true => format!("-{:02x}", u32::from(it)),
        false => it.to_string(),
    };
    name.chars().map(spell).collect()
}

fn name_of(grammar: &Grammar, symbol: Symbol) -> Option<&str> {
    match symbol {
        Symbol::Rule(rule) => Some(&grammar.rules[rule].name.text),
        Symbol::Token(token) if grammar.gaps.is_layout(token) => None,
        Symbol::Token(token) => Some(&grammar.tokens[token].name.as_ref()?.text),
    }
}

/// For each symbol, the rules that use it.
fn users(grammar: &Grammar) -> BTreeMap<Symbol, Vec<Symbol>> {
    let mut users = BTreeMap::<_, Vec<_>>::new();
    for arc in Written::new(grammar).arcs {
        let used = match arc.step {
            Step::Child(Child::Rule(rule)) => Symbol::Rule(rule),
            Step::Child(Child::Token(token)) => Symbol::Token(token),
            _ => continue,
        };
        users.entry(used).or_default().push(Symbol::Rule(grammar.rule_of(arc.alternative)));
    }
    for rules in users.values_mut() {
        rules.sort();
        rules.dedup();
    }
    users
}
