use std::collections::BTreeSet;

use roxmltree::{Document, ParsingOptions};

use crate::shell::Shell;

/// The page is written so that it is XML too.
fn document(text: &str) -> Document<'_> {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).unwrap()
}

pub fn texts(picture: &str) -> Vec<String> {
    let document = document(picture);
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().trim().to_owned()).collect()
}

fn files(shell: &Shell, directory: &str) -> Vec<String> {
    let entries = shell.path(directory).read_dir().unwrap();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn each_rule_and_component_gets_a_file_of_its_own() {
    let shell = Shell::with(
        r#"mod m; diagram { pub entry S = 1; entry Aux = 2; 1 -> Aux -> 2 -> item -> 'end; exit 'end; }
        item -> u8 = ITEM => { 0 }; ITEM = "x";"#,
    );
    assert!(shell.run("diagram g.sd --out a/b").quiet().ends_with("index.html\n"));
    let expected = ["Aux-2.svg", "ITEM-2.svg", "S.svg", "diagram-S.svg", "index.html", "item.svg"];
    assert_eq!(files(&shell, "a/b"), expected);
    let shown = texts(&shell.read("a/b/diagram-S.svg"));
    assert_eq!(shown, ["S", "Aux", "Aux", "item", "1", "2", "'end"]);
}

#[test]
fn several_grammars_get_a_directory_each_and_a_faulty_one_nothing() {
    let shell = Shell::new();
    shell.write("a.rs", "grammar!(mod a; pub S = 'a';); grammar!(mod b; pub S = T;);");
    shell.run("diagram a.rs --out out").says(1, &["`T`"]);
    assert!(!shell.path("out").exists());
    shell.write("a.rs", "grammar!(mod a; pub S = 'a';); grammar!(mod b; pub S = 'b';);");
    shell.run("diagram a.rs --out out").quiet();
    assert_eq!(files(&shell, "out"), ["a", "b"]);
    assert_eq!(texts(&shell.read("out/b/S.svg")), ["b"]);
}

#[test]
fn the_page_has_the_docs_and_every_link_leads_somewhere() {
    let shell = Shell::with(
        r#"/// A *language*.
        mod m; skip nested("(*", "*)");
        /// Digits.
        token Num = Digit+; token Digit = r"[0-9]";
        /// See [`Atom`].
        pub Sum = Atom > #[left] Sum op:("+" | "-") Sum => Add;
        Atom = Num |
            /// In brackets.
            "(" Sum ")" => Group;"#,
    );
    shell.run("diagram g.sd --out .").quiet();
    let page = shell.read("index.html");
    let docs = ["<em>language</em>", "Digits.", "In brackets.", "<a href=\"#Atom\"><code>Atom"];
    docs.iter().for_each(|phrase| assert!(page.contains(phrase), "{phrase}"));
    let page = document(&page);
    let anchors: BTreeSet<_> = page.descendants().filter_map(|node| node.attribute("id")).collect();
    let in_pictures =
        page.descendants().filter(|it| it.ancestors().any(|it| it.has_tag_name("svg")));
    let links: BTreeSet<_> =
        in_pictures.filter_map(|it| Some(&it.attribute("href")?[1..])).collect();
    assert_eq!(anchors, BTreeSet::from(["Atom", "Digit", "Num", "Sum"]));
    assert_eq!(links, anchors);
}

#[test]
fn text_stays_text() {
    let shell = Shell::with(
        r#"/// <script>alert(1)</script>
        ///
        /// A <b onclick="x">tag</b>, [a link](javascript:alert) and ![this](https://example.org/a).
        mod m;
        #[name = "<\"&>"] token T = r"]]>|<!--" - "<&";
        pub S = "</svg>" "&" "\"" "'" "\0\n" r"<a&" !T T D;
        diagram { entry D = 1; 1 -> "</svg>" -> 2 -> "&lt;" -> 2; exit 2; }"#,
    );
    shell.run("diagram g.sd --out .").quiet();
    let expected = ["</svg>", "&", "\"", "'", r#""\0\n""#, "r\"<a&\"", "not before T", "T", "D"];
    assert_eq!(texts(&shell.read("S.svg")), expected);
    assert_eq!(texts(&shell.read("D.svg")), ["D", "</svg>", "1", "&lt;", "2"]);
    let page = shell.read("index.html");
    assert!(texts(&page).contains(&"/]]>|<!--/".to_owned()));
    for node in document(&page).descendants() {
        assert!(!["script", "b", "img"].contains(&node.tag_name().name()));
        assert!(node.attribute("href").is_none_or(|link| !link.starts_with("javascript")));
    }
}

#[test]
fn the_pictures_in_the_docs_are_those_that_it_draws() {
    let images = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/images");
    let read = |name| std::fs::read_to_string(images.join(name)).unwrap();
    let shell = Shell::with(&read("two-entries.sd"));
    shell.run("diagram g.sd --out .").quiet();
    assert_eq!(shell.read("diagram-S.svg").trim(), read("two-entries.svg").trim());
    let forest = Shell::with(&read("forest.sd")).feed("parse g.sd --format svg", "9-5-2").quiet();
    assert_eq!(forest.trim(), read("forest.svg").trim());
}
