//! Exit statuses, colour and pipes.

use std::io::Write;

use crate::shell::{LIST, SUMS, Shell};

#[test]
fn it_runs_directly_and_as_a_subcommand_of_cargo() {
    let shell = Shell::with(LIST);
    assert_eq!(shell.run("sd check g.sd"), shell.run("check g.sd"));
    assert!(shell.run("sd parse --help").quiet().contains("Usage: cargo sd parse"));
}

#[test]
fn wrong_usage_and_unreadable_files_give_status_2() {
    let shell = Shell::with(LIST);
    for (arguments, phrase) in [
        ("", "Usage"),
        ("check", "FILE"),
        ("check g.sd --format xml", "xml"),
        ("check g.sd --encoding klingon", "windows-1252"),
        ("check absent.sd", "cannot read absent.sd"),
        ("check .", "cannot read ."),
        ("check g.sd --grammar other", "it has `list`"),
        ("parse g.sd absent.txt", "cannot read absent.txt"),
        ("parse g.sd --rule list", "there is `List`"),
        ("parse g.sd --engine earley --stats", "--engine gll"),
        ("parse - -", "standard input"),
        ("diagram g.sd --out g.sd", "cannot write g.sd"),
    ] {
        assert_eq!(shell.run(arguments).says(2, &[phrase]).out, "");
    }
}

#[test]
fn colour_follows_the_terminal_and_the_environment() {
    let shell = Shell::with("mod m; pub S = Missing;");
    let is_coloured = |variables: &[&str]| {
        let mut command = shell.command("check g.sd");
        command.envs(variables.iter().map(|name| (name, "1")));
        command.output().unwrap().stderr.contains(&0x1b)
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_is_no_panic_and_hides_no_fault() {
    let shell = Shell::with(LIST);
    for (arguments, input, status) in [
        ("parse g.sd", "[a]", 0),
        ("parse g.sd --format json", "[a", 1),
        ("generate - --count 1000000", LIST, 0),
        ("check -", SUMS, 1),
    ] {
        let mut child = shell.command(arguments).spawn().unwrap();
        drop((child.stdout.take(), child.stderr.take()));
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(status), "{arguments}");
    }
}
