//! Labelled groups that the parser cannot tell apart until their node ends.

sd_macros::grammar! {
    pub mod g;
    skip " ";
    token Id = r"[a-z]";

    pub Statement = targets:(Id | head:(Id | Word) steps:(Dot | Call)* last:Dot => Path) % "," "=" Id => Assign
        | head:(Id | Word) steps:(Dot | Call)* last:Call !"(" => Invoke;
    Word = "<" Id ">";
    Dot = "." Id;
    Call = "(" ")";

    pub Gaps = "[" outer:(inner:(Id?) Blank "1" Blank tail:(Id?)) last:(Blank Blank) "]";
    Blank = ();
}

#[test]
fn groups_that_start_alike_do_not_fork() {
    let mut parser = g::Statement::parser();
    for text in ["a, <b> .c () .d, e.f = x", "<a> .b () ()", "a()"] {
        let typed = parser.parse(text).unwrap();
        assert_eq!(parser.stats().descriptors(), 0, "{text}");
        assert_eq!(typed, parser.parse_tree(text).unwrap().to_ast().unwrap());
    }
    let g::Statement::Assign(assign) = parser.parse("a, <b> .c () .d , e.f = x").unwrap() else {
        panic!("no assignment")
    };
    let spans: Vec<_> = assign.targets.iter().map(|target| target.span().range()).collect();
    assert_eq!(spans, [0..1, 3..15, 18..21]);
    let g::StatementAssignTargets::Path(path) = &assign.targets[1] else { panic!("no path") };
    assert_eq!((path.head.span().range(), path.steps.len(), path.last.id.text()), (3..6, 2, "d"));
}

#[test]
fn an_empty_group_sits_after_the_last_token_or_inside_the_group_around_it() {
    let gaps = g::Gaps::parse("[  1  ]").unwrap();
    let spans = [gaps.outer.span, gaps.outer.inner.span, gaps.outer.tail.span, gaps.last.span];
    assert_eq!(spans.map(|span| span.range()), [3..4, 3..3, 4..4, 4..4]);
    assert_eq!(gaps, g::Gaps::parse_tree("[  1  ]").unwrap().to_ast().unwrap());
}
