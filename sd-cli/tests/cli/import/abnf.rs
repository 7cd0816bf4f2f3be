//! ABNF.

use super::{import, import_all};

#[test]
fn the_output_keeps_names_comments_and_order() {
    let source = r#"; Dates.

   date-time = full-date [ "T" 2digit ] ; the hour is optional
   full-date = 4DIGIT 1*2( "-" Part )
   ; A month or a day.
   part      = %x30-33 DIGIT
   part      =/ "?"
"#;
    let expected = r#"// Dates.

#[scannerless]
#[ignore_case]
pub mod dates;

pub date_time = full_date ("T" DIGIT{2})?; // the hour is optional
full_date = DIGIT{4} ("-" part){1,2};

// A month or a day.
part = r"[0-3]" DIGIT | "?";

// The core rules of RFC 5234.
token DIGIT = r"[0-9]";
"#;
    let imported = import("dates.abnf", source);
    assert_eq!(imported.has_no_warning().text, expected);
    imported.takes(&["2000-01t10", "2000-?-31"], &["2000", "2000-01 ", "2000-01-01-01"]);
}

#[test]
fn strings_ignore_case_in_ascii_and_values_do_not() {
    import("g.abnf", r#"s = "ask" / %i"by" / %s"Cd" / %d101.102 / %b1100111 / "" %x4A"#)
        .takes(&["AsK", "BY", "Cd", "ef", "g", "J"], &["aſk", "cd", "EF", "G", "j"]);
}

#[test]
fn every_way_to_cut_the_text_is_tried() {
    import("g.abnf", r#"s = *ALPHA "a" *1"b" 2*"c" 0"d" / 3( "x" / "xx" )"#)
        .takes(&["bacc", "aabccc", "xxxxx"], &["ac", "accd", "xx"]);
}

#[test]
fn the_core_rules_are_there_unless_redefined() {
    let core = "s = ALPHA BIT CHAR CR CRLF CTL DIGIT DQUOTE HEXDIG HTAB LF LWSP OCTET SP VCHAR WSP";
    import("g.abnf", core)
        .says(&["not bytes"])
        .takes(&["a1~\r\r\n\x7f9\"f\t\n \r\n\tÿ !\t"], &["a1~\r\r\n\x7f9\"g\t\nÿ !\t"]);
    import("g.abnf", "s = DIGIT BIT\nDigit = \"x\"\nBIT =/ \"2\"").takes(&["x1", "x2"], &["11"]);
}

#[test]
fn prose_and_missing_rules_get_placeholders() {
    import("g.abnf", "s = \"a\" 0<never>\n / <any text>\n / other")
        .says(&["g.abnf:2:4", "g.abnf:3:4", "`other` is not defined"])
        .takes(&["a", "<any text>", "<other>"], &[]);
}

#[test]
fn files_join_and_the_start_may_be_spelled_either_way() {
    let files = [("a.abnf", "s = a-b\na-b = \"x\""), ("b.abnf", "A-B =/ \"y\"\nt = s s")];
    import_all(&files, "a.abnf b.abnf").has(&["pub s = ", "pub t = "]).takes(&["y"], &[]);
    for start in ["a-b", "A_B"] {
        import_all(&files, &format!("a.abnf b.abnf --start {start}"))
            .has(&["pub a_b = ", "\ns = "]);
    }
}
