//! Lua 5.4, after section 9 of its reference manual.
//!
//! As there, `Variable`, `Prefix` and `Call` (its `var`, `prefixexp` and `functioncall`) are
//! left-recursive through each other.

sd_macros::grammar! {
    /// The syntax of Lua 5.4. What the compiler checks beyond that, such as whether a `goto` has
    /// its label, is left to a visitor.
    #[derive(Visit)]
    #[unambiguous]
    pub mod lua;

    /// A source file.
    pub Chunk = Shebang? Block;

    Block = statements:Statement* Return?;
    Return = "return" [values:Expression % ","] [";"];

    #[name = "a statement"]
    Statement =
        | ";" => Empty
        | targets:Variable % "," "=" values:Expression % "," => Assign
        // Here and in an expression a `(` continues the chain, so `a = b (f)()` is one statement.
        | Call !"("
        | "::" Name "::" => Label
        | "break"
        | "goto" label:Name => Goto
        | "do" body:Block "end" => Do
        | "while" condition:Expression "do" body:Block "end" => While
        | "repeat" body:Block "until" condition:Expression => Repeat
        | "if" branches:Branch % "elseif" ["else" otherwise:Block] "end" => If
        | "for" Name "=" start:Expression "," limit:Expression ["," step:Expression]
          "do" body:Block "end" => NumericFor
        | "for" names:Name % "," "in" values:Expression % "," "do" body:Block "end" => GenericFor
        | "function" name:FunctionName body:FunctionBody => Function
        | "local" "function" Name body:FunctionBody => LocalFunction
        | "local" variables:Local % "," ["=" values:Expression % ","] => Local;

    Branch = condition:Expression "then" body:Block;

    // Naming `>=` makes the scanner look for it, as Lua's does in `local x <const>= 1`.
    Local = Name ["<" attribute:Name !">=" ">"];

    FunctionName = Name ("." fields:Name)* [":" method:Name];
    FunctionBody = "(" [parameters:Name % "," ["," varargs:"..."] | varargs:"..."] ")" Block "end";

    #[name = "an expression"]
    Expression =
        | "nil" | "false" | "true" | Numeral | String | Table
        | "..." => Varargs
        | "function" body:FunctionBody => Function
        | Prefix !"("
        > #[right] left:Expression "^" right:Expression => Power
        > op:("not" | "#" | "-" | "~") operand:Expression => Unary
        > #[left] Binary<("*" | "/" | "//" | "%")> => Product
        > #[left] Binary<("+" | "-")> => Sum
        > #[right] Binary<TwoDots> => Concat
        > #[left] Binary<("<<" | ">>")> => Shift
        > #[left] left:Expression "&" right:Expression => BitAnd
        > #[left] left:Expression "~" right:Expression => BitXor
        > #[left] left:Expression "|" right:Expression => BitOr
        > #[left] Binary<("<" | ">" | "<=" | ">=" | "~=" | "==")> => Comparison
        > #[left] left:Expression "and" right:Expression => And
        > #[left] left:Expression "or" right:Expression => Or;
    #[inline] Binary<Op> = left:Expression op:Op right:Expression;

    /// What can be assigned to.
    Variable =
        | Name
        | table:Prefix "[" key:Expression "]" => Index
        | table:Prefix "." field:Name => Field;

    /// An expression that can be indexed or called.
    Prefix = Variable | Call | "(" Expression ")" => Parenthesized;

    Call = callee:Prefix [":" method:Name] Arguments;
    Arguments = "(" [values:Expression % ","] ")" => List | Table | String;

    Table = "{" [fields:Field %% ("," | ";")] "}";
    Field =
        | "[" key:Expression "]" "=" value:Expression => Computed
        | Name "=" value:Expression => Named
        | Expression => Positional;

    String = ShortString => Short | LongString => Long;

    skip r"[ \t\n\v\f\r]+", LongComment, ShortComment;
    token LongComment = r"--\[=*\[" then sd_runtime::until::long_bracket;

    // A whole line that opens no long bracket, so that an unclosed long comment is an error.
    token ShortComment = "--" [r"[^\[\r\n]" Line | r"\[=*" [r"[^=\[\r\n]" Line]] !r"[^\r\n]";
    token Line = r"[^\r\n]*";

    /// Nothing is skipped before it, so it can only be the first line.
    #[immediate]
    #[name = "a first line with `#`"]
    token Shebang = "#" Line;

    #[name = "a name"]
    token Name = r"[A-Za-z_][A-Za-z0-9_]*" - keywords;

    // `a...5` is not `a .. .5`.
    #[name = "\"..\""]
    token TwoDots = ".." !".";

    // Lua takes all that touches a numeral, so `3x` and `1..2` are malformed.
    #[name = "a number"]
    token Numeral = (Decimal | Hexadecimal) !r"[A-Za-z0-9_.]";
    token Decimal = r"[0-9]+\.?[0-9]*|\.[0-9]+" [r"[eE][+-]?[0-9]+"];
    token Hexadecimal = r"0[xX]" (Hex+ ["." Hex*] | "." Hex+) [r"[pP][+-]?[0-9]+"];
    token Hex = r"[0-9A-Fa-f]";

    // No digit may follow a `ShortByte`, or `\256` would pass as `\25` and `6`.
    #[name = "a string"]
    token ShortString =
        | '"' (r"[0-9]" | ShortByte* (r#"[^"\\\r\n0-9]"# | Escape))* ShortByte* '"'
        | "'" (r"[0-9]" | ShortByte* (r"[^'\\\r\n0-9]" | Escape))* ShortByte* "'";
    token ShortByte = r"\\[0-9]{1,2}";
    token Escape = '\\' (
        | r#"[abfnrtv\\"']"#
        | r"\r\n?|\n\r?"
        | r"z[ \t\n\v\f\r]*"
        | r"[01][0-9][0-9]|2[0-4][0-9]|25[0-5]"
        | "x" Hex{2}
        | r"u\{0*[0-7]?[0-9A-Fa-f]{1,7}\}"
    );

    #[name = "a long string"]
    token LongString = r"\[=*\[" then sd_runtime::until::long_bracket;
}
