//! A fragment of English, in which a word can be of several classes, and a phrase can attach in
//! several places.

sd_macros::grammar! {
    #[ambiguous]
    #[ignore_case]
    pub mod english;

    skip r"\s+";

    pub Sentence =
        | subject:NounPhrase VerbPhrase ["."] => Statement
        | VerbPhrase ["." | "!"] => Command;

    NounPhrase =
        | Pronoun
        | Determiner Nominal => Determined
        | Nominal => Bare
        | NounPhrase Adjunct => Modified;

    Nominal = Noun | Adjective Nominal => Described | Noun Nominal => Compound;

    VerbPhrase =
        | Verb
        | Verb object:NounPhrase => Transitive
        | Verb object:NounPhrase action:Verb => Perception
        | VerbPhrase Adjunct => Modified;

    Adjunct = Preposition NounPhrase;

    Noun =
        | word:("arrow" | "duck" | "flies" | "hill" | "man" | "park" | "saw" | "time") => Known
        | Unknown;
    Verb = word:("duck" | "flies" | "like" | "man" | "park" | "saw" | "time" | "watched");
    Adjective = word:("little" | "old" | "red" | "young");
    Determiner = word:("a" | "an" | "her" | "the");
    Preposition = word:("in" | "like" | "near" | "on" | "with");
    Pronoun = word:("her" | "him" | "I" | "she" | "we");

    #[name = "another noun"]
    token Unknown = r"\p{Alphabetic}+" - keywords;
}

/// The chance that `rule` takes its `alternative`, counting from 0. The figures are made up.
pub fn probability(rule: &str, alternative: usize) -> f64 {
    match rule {
        "Sentence" => [0.9, 0.1][alternative],
        "NounPhrase" => [0.25, 0.4, 0.15, 0.2][alternative],
        "Nominal" => [0.75, 0.2, 0.05][alternative],
        "VerbPhrase" => [0.2, 0.45, 0.05, 0.3][alternative],
        "Adjunct" => 1.0,
        // That a class of words gives one word in particular.
        "Noun" | "Verb" => 0.1,
        _ => 0.2,
    }
}
