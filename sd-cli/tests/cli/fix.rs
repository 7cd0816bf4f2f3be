use crate::shell::{LIST, Shell};

const CHAINS: &str = "mod g; // é\nskip \" \";\n\tpub E = \"n\"\n\t\t> #[nonassoc] E (\"<\" E)+ /* a chain */\n\t\t> #[left] E \"&\" E; // both\n";
const FIXED: &str = "mod g; // é\nskip \" \";\n\tpub E = EOperand\n\t\t> #[nonassoc] EOperand (\"<\" EOperand)+ /* a chain */\n\t\t> #[left] E \"&\" E; // both\n\tEOperand = \"n\";\n";

#[test]
fn the_message_shows_the_edited_lines_and_changes_nothing() {
    let shell = Shell::with(CHAINS);
    shell
        .run("check g.sd")
        .says(1, &["tree, give the operands", "pub E = EOperand\n", "EOperand = \"n\";"]);
    assert_eq!(shell.read("g.sd"), CHAINS);
}

#[test]
fn a_fix_keeps_comments_line_ends_and_the_encoding() {
    fn utf16(text: &str) -> Vec<u8> {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()
    }
    type Save = fn(&str) -> Vec<u8>;
    let ways: [(Save, &str); 6] = [
        (|text| text.into(), ""),
        (|text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(), ""),
        (|text| text.replace('\n', "\r").into(), ""),
        (|text| text.replacen('\n', "\r\n", 2).into(), ""),
        (|text| utf16(&text.replace('\n', "\r\n")), ""),
        (|text| text.chars().map(|it| it as u8).collect(), "--encoding latin1"),
    ];
    for (save, option) in ways {
        let shell = Shell::new();
        shell.write("g.sd", save(CHAINS));
        let outcome = shell.run(&format!("check --fix g.sd {option}")).says(0, &["changed g.sd:3"]);
        assert_eq!(outcome.out, "g: unambiguous\n");
        assert_eq!(std::fs::read(shell.path("g.sd")).unwrap(), save(FIXED));
        assert_eq!(std::fs::read_dir(shell.path("")).unwrap().count(), 1);
    }
}

#[test]
fn one_run_makes_one_fix_in_a_rust_file() {
    let file = |first, second| {
        let call = |name, side| format!("grammar! {{ mod {name}; pub S = 'n' > {side}S S; }}\n");
        format!("fn main() {{}}\n{}{}", call("a", first), call("b", second))
    };
    let shell = Shell::new();
    shell.write("main.rs", file("", ""));
    shell.run("check --fix main.rs").says(1, &["changed main.rs:2"]);
    assert_eq!(shell.read("main.rs"), file("#[left] ", ""));
    shell.run("check --fix main.rs").says(0, &["changed main.rs:3"]);
    assert_eq!(shell.read("main.rs"), file("#[left] ", "#[left] "));
}

#[test]
fn without_a_fix_or_a_file_it_says_so() {
    Shell::with(LIST).run("check --fix g.sd").says(0, &["g.sd is unchanged"]);
    let hopeless = Shell::with("mod g; pub S = L L; L = 'x'+;");
    hopeless.run("check --fix g.sd").says(1, &["g.sd is unchanged", "is no longer valid"]);
    hopeless.feed("check --fix -", CHAINS).says(2, &["needs a file"]);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_a_protected_file_stays_as_it_is() {
    use std::os::unix::fs::PermissionsExt;

    let shell = Shell::with(CHAINS);
    let set_mode =
        |mode| std::fs::set_permissions(shell.path("g.sd"), PermissionsExt::from_mode(mode));
    std::os::unix::fs::symlink("g.sd", shell.path("link.sd")).unwrap();
    set_mode(0o444).unwrap();
    shell.run("check --fix link.sd").says(2, &["read-only"]);
    set_mode(0o664).unwrap();
    shell.run("check --fix link.sd").says(0, &[]);
    assert!(shell.path("link.sd").is_symlink() && shell.read("g.sd") == FIXED);
    assert_eq!(shell.path("g.sd").metadata().unwrap().permissions().mode() & 0o777, 0o664);
}
