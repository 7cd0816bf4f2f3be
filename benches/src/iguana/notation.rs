//! Writes a grammar in Iguana's notation, rule for rule.

use std::collections::BTreeSet;

use crate::bnf::{Bnf, Symbol, camel_case};

/// The grammar is always called `Peer`, so that its parser is `PeerParser`.
pub fn write(bnf: &Bnf) -> String {
    let literals = literals(bnf);
    let mut restrictions = Vec::new();
    let mut text = String::from("grammar Peer\n");
    for rule in &bnf.rules {
        text += &format!("\n{}\n", camel_case(&rule.name));
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            text += if index == 0 { "  =" } else { "  |" };
            if alternative.is_empty() {
                text += " ()";
            }
            for symbol in alternative {
                text += " ";
                text += &match symbol {
                    Symbol::Rule(name) => camel_case(name),
                    Symbol::Literal(literal) => restricted(literal, &literals, &mut restrictions),
                };
            }
            text += "\n";
        }
    }
    for (index, characters) in restrictions.iter().enumerate() {
        text += &format!("\n@Regex\nLonger{index} = [{characters}]\n");
    }
    if bnf.skips_blanks {
        text += "\n@Layout\n@Regex\nLayout = [\\ \\t\\r\\n]*\n";
    }
    text
}

fn literals(bnf: &Bnf) -> BTreeSet<&str> {
    let symbols = bnf.rules.iter().flat_map(|rule| rule.alternatives.iter().flatten());
    symbols
        .filter_map(|symbol| match symbol {
            Symbol::Literal(literal) => Some(literal.as_str()),
            Symbol::Rule(_) => None,
        })
        .collect()
}

/// Iguana has no longest match between tokens, so `a && b` would also be `a & &b`. Its users rule
/// that out with a follow restriction on each literal that can split a longer one.
fn restricted(literal: &str, literals: &BTreeSet<&str>, restrictions: &mut Vec<String>) -> String {
    let followers: BTreeSet<char> = literals
        .iter()
        .filter_map(|longer| longer.strip_prefix(literal))
        .filter(|rest| literals.iter().any(|next| rest.starts_with(next)))
        .filter_map(|rest| rest.chars().next())
        .collect();
    if followers.is_empty() {
        return format!("\"{literal}\"");
    }
    let escape = |c: &char| if "-[]".contains(*c) { format!("\\{c}") } else { c.to_string() };
    let class: String = followers.iter().map(escape).collect();
    let index = restrictions.iter().position(|known| *known == class).unwrap_or_else(|| {
        restrictions.push(class);
        restrictions.len() - 1
    });
    format!("\"{literal}\" !>> Longer{index}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn convert(rules: &str) -> crate::Result<String> {
        Ok(write(&Bnf::read(&format!("#[ambiguous]\npub mod m;\n{rules}"))?))
    }

    #[test]
    fn a_literal_may_not_split_a_longer_one() {
        let text = convert(r#"pub an_item = "&" an_item | "&&" ";" "|" | ();"#).unwrap();
        let rule = "AnItem\n  = \"&\" !>> Longer0 AnItem\n  | \"&&\" \";\" \"|\"\n  | ()\n";
        assert_eq!(text, format!("grammar Peer\n\n{rule}\n@Regex\nLonger0 = [&]\n"));
    }

    #[test]
    fn what_cannot_be_converted_is_refused() {
        assert!(convert(r#"pub S = "a"*;"#).is_err());
        assert!(convert("pub S = T;\ntoken T = r\"a\";").is_err());
    }
}
