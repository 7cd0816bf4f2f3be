use sd_macros::grammar;

// A row of one value looks like a value in brackets.
grammar! {
    #[ignore_case]
    mod overlapping;

    include "../../examples/sql/sql.sd";

    Expr |= Tuple<Expr> => Row;
}

grammar! { mod mistaken; include "included/mistaken.sd"; Word = "w"; }
grammar! { mod unlexable; include "included/unlexable.sd"; pub S = Anything; }
grammar! { include "included/circular.sd"; }
grammar! { mod missing; include "included/missing.sd"; pub S = Anything; }
grammar! { mod cased; include "../../examples/sql/sql.sd"; }

fn main() {}
