//! Python 3.11, from its characters up: indentation, soft keywords and f-strings need no lexer.
//!
//! It takes a few texts that CPython refuses, such as `[*a or b]`, and `f"{"a"}"` as 3.12 does. It
//! refuses a block whose tabs and blanks do not start with those of the block around it. A line that
//! starts with a backslash has the indentation of its first token, not as in CPython that of the
//! backslash. `.ci/python` compares the two parsers, and names each such cause.

sd_macros::grammar! {
    /// The syntax of Python 3.11. What its compiler checks beyond that, such as whether a `break`
    /// has its loop, is left to a visitor.
    #[derive(Visit)]
    pub mod python;

    skip r"[ \t\f]+", Comment, LineJoin;
    token Comment = r"#[^\r\n]*";
    token LineJoin = r"\\(\r\n?|\n)";
    // A rule that names this with `!` keeps it from being skipped, and so refuses it.
    token JoinToNothing = r"\\(\r\n?|\n)$";

    // Between brackets, line ends and indentation count for nothing.
    #[inline] #[skip(.., r"[\r\n]")] In<Open, Inside, Close> = Open Inside Close;

    // What makes a tuple is a comma.
    #[inline] Several<T> = items:T "," [items:T %% ","];

    // Statements

    /// A source file.
    pub Module = statements:Statement* !JoinToNothing;

    Block = Line | @newline @indent statements:Statement+ @dedent => Indented;
    Line = statements:Simple %% ";" !JoinToNothing @newline;

    #[name = "a statement"]
    Statement = Line | Function | Class | If | While | For | With | Try | Match;

    #[name = "a statement"]
    Simple =
        | Values
        | (targets:Targets "=")+ value:Values => Assign
        | target:Place op:Augmented value:Values => Update
        | target:Place ":" annotation:Value ["=" value:Values] => Annotate
        | "pass" | "break" | "continue"
        | "return" [!"yield" value:Values] => Return
        | "raise" [exception:Value ["from" cause:Value]] => Raise
        | "assert" condition:Value ["," message:Value] => Assert
        | "del" targets:Deleted %% "," => Delete
        | "global" names:Name % "," => Global
        | "nonlocal" names:Name % "," => Nonlocal
        | "import" modules:ImportedModule % "," => Import
        | "from" (dots:("." | "...")+ [module:Path] | module:Path) "import" Imported => ImportFrom;
    #[inline] Augmented =
        | "+=" | "-=" | "*=" | "/=" | "//=" | "%=" | "@=" | "**="
        | "<<=" | ">>=" | "&=" | "^=" | "|=";

    #[inline] Imported =
        star:"*" | names:ImportedName % "," | In<"(", names:ImportedName %% ",", ")">;
    ImportedModule = Path ["as" alias:Name];
    ImportedName = Name ["as" alias:Name];
    Path = names:Name % ".";

    If = "if" branches:Branch % "elif" [Else];
    Branch = condition:Named ":" body:Block;
    While = "while" condition:Named ":" body:Block [Else];
    For = [Async] "for" target:Targets "in" !"yield" iterable:Values ":" body:Block [Else];
    #[inline] Else = "else" ":" otherwise:Block;
    #[inline] Async = asynchronous:"async";

    With = [Async] "with" Managers ":" body:Block;
    // `with (a, b):` has two managers, not one that is a tuple.
    Managers =
        | #[prefer] In<"(", items:Manager %% ",", ")"> => Bracketed
        | items:Manager % "," => Bare;
    Manager = Value ["as" Target];

    Try = "try" ":" body:Block
        ((handlers:Handler+ | group_handlers:GroupHandler+) [Else] [Finally] | Finally);
    Handler = "except" [exception:Value ["as" Name]] ":" body:Block;
    GroupHandler = "except" "*" exception:Value ["as" Name] ":" body:Block;
    #[inline] Finally = "finally" ":" finally:Block;

    Class = decorators:Decorator* "class" Name [Arguments] ":" body:Block;
    Function = decorators:Decorator* [Async] "def" Name Parameters ["->" returns:Value]
        ":" body:Block;
    Decorator = "@" value:Named @newline;

    // Parameters and arguments

    Parameters = In<"(", Signature<Parameter, Variadic, Comma>, ")">;
    Parameter = Name [":" annotation:Value];
    Variadic = Name [":" (annotation:Value | unpacked:Starred)];
    Optional<P> = parameter:P "=" default:Value;
    KeywordOnly<P> = parameter:P ["=" default:Value];

    // Those before the `slash` are positional only. `Next` is a comma, or the end of them all.
    #[inline] Signature<P, Rest, Next> =
        (
            | [(required:P ",")+ slash:"/" Next] (required:P Next)*
            | (required:P ",")* (optional:Optional<P> ",")+ slash:"/" Next
        )
        (optional:Optional<P> Next)*
        ["*" (rest:Rest Next | "," keyword_only:KeywordOnly<P> Next)
            (keyword_only:KeywordOnly<P> Next)*]
        ["**" keywords:P Next];

    // Only `*a` may be positional after a keyword, and nothing may after `**a`.
    Arguments = In<"(",
        (positional:Argument Comma)*
        (!"**" keywords:Keyword Comma | &"*" positional:Argument Comma)*
        (keywords:Keyword Comma)*,
    ")">;
    #[inline] Comma = "," | &")";
    Keyword = Name "=" Value => Named | "**" Value => Unpacked;

    // Targets

    Targets = Target | Several<Target> => Tuple;
    Target = Name | Attribute | Subscript
        | "*" !"*" Target => Starred
        | In<"(", !"*" Target, ")"> => Parenthesized
        | In<"(", [Several<Target>], ")"> => Tuple
        | In<"[", [items:Target %% ","], "]"> => List;

    /// The one target of `+=` or of an annotation.
    Place = Name | Attribute | Subscript | In<"(", Place, ")"> => Parenthesized;

    Deleted = Name | Attribute | Subscript
        | In<"(", [items:Deleted %% ","], ")"> => Tuple
        | In<"[", [items:Deleted %% ","], "]"> => List;

    // Expressions

    /// What may stand wherever an expression may. In `a < b < c`, the left of the second comparison
    /// is the first.
    #[name = "an expression"]
    Expression =
        | Primaries
        | "await" operand:Primary => Await
        > #[right] Binary<"**"> => Power
        > op:("+" | "-" | "~") !"not" operand:Expression => Unary
        > #[left] Binary<("*" | "/" | "//" | "%" | "@")> => Product
        > #[left] Binary<("+" | "-")> => Sum
        > #[left] Binary<("<<" | ">>")> => Shift
        > #[left] Binary<"&"> => BitAnd
        > #[left] Binary<"^"> => BitXor
        > #[left] Binary<"|"> => BitOr
        > #[left] Binary<Comparator> => Comparison
        > "not" operand:Expression => Not
        > #[left] left:Expression "and" right:Expression => And
        > #[left] left:Expression "or" right:Expression => Or;
    // Levels alone would let a looser prefix follow, as in `a + not b`.
    #[inline] Binary<Op> = left:Expression op:Op !"not" right:Expression;
    Comparator =
        | "==" => Equal | "!=" => NotEqual
        | "<" => Less | "<=" => LessOrEqual | ">" => Greater | ">=" => GreaterOrEqual
        | "in" | "not" "in" => NotIn | "is" | "is" "not" => IsNot;

    // Each place allows some looser forms besides. They are inline, so none is wrapped twice.
    #[inline] Loose = Expression | Conditional | Lambda;
    #[name = "an expression"] Value = Loose;
    #[name = "an expression"] Named = Loose | Walrus;
    #[name = "an expression"] Item = Loose | Walrus | Starred;
    #[name = "an expression"] BareItem = Loose | Starred;
    #[name = "an expression"] Values = Loose | Starred | Yield | Several<BareItem> => Tuple;
    #[name = "an expression"] Argument = Loose | Walrus | "*" Value => Unpacked;
    #[name = "an expression"] Index = Loose | Walrus | Slice | "*" Value => Unpacked;

    Conditional = then:Expression "if" condition:Expression "else" otherwise:Value;
    Lambda = "lambda" Signature<Name, Name, ("," | &":")> ":" body:Value;
    Walrus = target:Name ":=" Value;
    Starred = "*" !"not" Expression;
    Yield = "yield" [!"yield" Values] => Plain | "yield" "from" Value => From;
    Slice = [lower:Value] ":" [upper:Value] [":" [step:Value]];

    /// An expression that can be called, indexed or awaited.
    #[name = "an expression"]
    Primary = Primaries;
    #[inline] Primaries =
        | Variable | Attribute | Subscript | Call
        | "None" | "True" | "False" | "..." => Ellipsis
        | Integer | Float | Imaginary | Strings | Bytes
        | Parenthesized | Tuple | List | Set | Dict
        | Generator | ListComprehension | SetComprehension | DictComprehension;

    /// A name that is read.
    Variable = Name;
    Attribute = object:Primary "." Name;
    Subscript = object:Primary In<"[", indices:Index % "," [comma:","], "]">;
    Call = callee:Primary (Arguments | Generator);

    Parenthesized = In<"(", (value:Named | Yield), ")">;
    Tuple = In<"(", [Several<Item>], ")">;
    List = In<"[", [items:Item %% ","], "]">;
    Set = In<"{", items:Item %% ",", "}">;
    Dict = In<"{", [entries:Entry %% ","], "}">;
    Entry = Pair | "**" !"not" Expression => Unpacked;
    Pair = key:Value ":" Value;

    Generator = In<"(", element:Named clauses:Clause+, ")">;
    ListComprehension = In<"[", element:Named clauses:Clause+, "]">;
    SetComprehension = In<"{", element:Named clauses:Clause+, "}">;
    DictComprehension = In<"{", element:Pair clauses:Clause+, "}">;
    Clause = [Async] "for" target:Targets "in" iterable:Expression ("if" conditions:Expression)*;

    // Patterns

    Match = "match" Subject ":" @newline @indent cases:Case+ @dedent;
    Subject = Named | Several<Item> => Tuple;
    Case = "case" Patterns ["if" guard:Named] ":" body:Block;
    Patterns = Pattern | Several<Element> => Sequence;
    Element = Pattern | "*" Name => Rest;

    #[name = "a pattern"]
    Pattern = alternatives:Closed % "|" ["as" !"_" Name];

    #[name = "a pattern"]
    Closed =
        | "_" => Wildcard
        | !"_" Name => Capture
        | Constant
        | In<"(", Pattern, ")"> => Parenthesized
        | In<"(", [Several<Element>], ")"> => Tuple
        | In<"[", [items:Element %% ","], "]"> => List
        | In<"{", (entries:KeyPattern ("," | &"}"))* ["**" !"_" rest:Name [","]], "}"> => Mapping
        | !"_" class:Path In<"(", (positional:Pattern Comma)* (keywords:KeywordPattern Comma)*, ")">
            => Instance;
    KeyPattern = key:Constant ":" Pattern;
    KeywordPattern = Name "=" Pattern;

    Constant =
        | "None" | "True" | "False" | Strings | Bytes
        | [minus:"-"] (real:(Integer | Float) [op:("+" | "-") Imaginary] | Imaginary) => Number
        | !"_" names:Name ("." names:Name)+ => Member;

    // Strings

    // Naming `OpenLong` makes the scanner look for it, so that an unclosed `"""a"` is not `"" "a"`.
    Strings = (!OpenLong parts:StringPart)+;
    Bytes = (!OpenLong parts:BytesLiteral)+;
    #[name = "a string"]
    StringPart = StringLiteral => Plain | FString => Formatted;

    /// An f-string. The spans of its texts and fields give their order.
    #[skip()]
    FString = (
        | Template<OpenDouble, (DoubleText | Escaped), '"'>
        | Template<OpenSingle, (SingleText | Escaped), "'">
        | Template<r#"[fF]"{3}"#, (LongDoubleText | Escaped), ThreeDouble>
        | Template<r"[fF]'{3}", (LongSingleText | Escaped), ThreeSingle>
        | Template<OpenRawDouble, (DoubleText | RawBackslash), '"'>
        | Template<OpenRawSingle, (SingleText | RawBackslash), "'">
        | Template<r#"(?i:fr|rf)"{3}"#, (LongDoubleText | RawBackslash), ThreeDouble>
        | Template<r"(?i:fr|rf)'{3}", (LongSingleText | RawBackslash), ThreeSingle>
    );
    #[inline] Template<Open, Text, Close> = open:Open (texts:Text | fields:Field)* Close;
    #[inline] Escaped = CodeEscape | BackslashAtBrace;

    Field = In<"{", !"lambda" value:Values clauses:Clause* [equals:"="], FieldEnd>;
    #[inline] #[skip()] FieldEnd = [Conversion] [Format] "}";
    #[skip()] Format = ":" (texts:FormatText | fields:Field)*;

    // Tokens

    #[name = "a name"]
    #[soft("match", "case", "_")]
    token Name = r"[_\p{XID_Start}]\p{XID_Continue}*" - keywords;

    #[name = "a number"]
    token Integer = r"[1-9](_?[0-9])*|0(_?0)*|0[xX](_?[0-9A-Fa-f])+|0[oO](_?[0-7])+|0[bB](_?[01])+";
    #[name = "a number"]
    token Float = (Digits "." [Digits] | "." Digits) [Exponent] | Digits Exponent;
    #[name = "an imaginary number"]
    token Imaginary = (Float | Digits) r"[jJ]";
    token Exponent = r"[eE][+-]?" Digits;
    token Digits = r"[0-9](_?[0-9])*";

    #[name = "a string"] token StringLiteral = r"[uU]?" Quoted | r"[rR]" QuotedRaw;
    #[name = "bytes"] token BytesLiteral = r"[bB]" QuotedBytes | r"(?i:br|rb)" QuotedRaw;
    token OpenLong = r"(?i:[urb]|br|rb)?" (ThreeDouble | ThreeSingle);
    token ThreeDouble = "\"\"\"";
    token ThreeSingle = "'''";

    token Quoted =
        | '"' (r#"[^"\\\r\n]"# | Escape)* '"'
        | "'" (r"[^'\\\r\n]" | Escape)* "'"
        | ThreeDouble ('"'{0,2} (r#"[^"\\]"# | Escape))* ThreeDouble
        | ThreeSingle ("'"{0,2} (r"[^'\\]" | Escape))* ThreeSingle;
    token Escape = r"\\(\r\n|[^xuUN])" | CodeEscape;
    #[name = "an escape"]
    token CodeEscape = '\\' ("x" Hex{2} | "u" Hex{4} | "U00" Hex{6} | r"N\{[A-Za-z0-9 -]+\}");
    token Hex = r"[0-9A-Fa-f]";

    token QuotedBytes =
        | '"' (r#"[[:ascii:]--["\\\r\n]]"# | ByteEscape)* '"'
        | "'" (r"[[:ascii:]--['\\\r\n]]" | ByteEscape)* "'"
        | ThreeDouble ('"'{0,2} (r#"[[:ascii:]--["\\]]"# | ByteEscape))* ThreeDouble
        | ThreeSingle ("'"{0,2} (r"[[:ascii:]--['\\]]" | ByteEscape))* ThreeSingle;
    token ByteEscape = '\\' ("\r\n" | r"[[:ascii:]--x]" | "x" Hex{2});

    token QuotedRaw =
        | '"' (r#"[^"\\\r\n]"# | RawEscape)* '"'
        | "'" (r"[^'\\\r\n]" | RawEscape)* "'"
        | ThreeDouble ('"'{0,2} (r#"[^"\\]"# | RawEscape))* ThreeDouble
        | ThreeSingle ("'"{0,2} (r"[^'\\]" | RawEscape))* ThreeSingle;
    token RawEscape = r"\\(\r\n|(?s:.))";

    // Three quotes always open a long f-string.
    token OpenDouble = r#"[fF]""# !"\"\"";
    token OpenSingle = r"[fF]'" !"''";
    token OpenRawDouble = r#"(?i:fr|rf)""# !"\"\"";
    token OpenRawSingle = r"(?i:fr|rf)'" !"''";

    // The text of an f-string stops at a backslash before a brace, which it does not hide, and at
    // one whose meaning depends on an `r`: `\N{` starts a field only in a raw string.
    #[name = "text"] token DoubleText = (r#"[^"\\{}\r\n]"# | TextEscape)+;
    #[name = "text"] token SingleText = (r"[^'\\{}\r\n]" | TextEscape)+;
    #[name = "text"] token LongDoubleText = ('"'{0,2} (r#"[^"\\{}]"# | TextEscape))+ | '"'{1,2};
    #[name = "text"] token LongSingleText = ("'"{0,2} (r"[^'\\{}]" | TextEscape))+ | "'"{1,2};
    token TextEscape = "{{" | "}}" | r"\\(\r\n|[^xuUN{}])";
    #[name = "an escape"] token BackslashAtBrace = '\\' !r"[^{}]";
    #[name = "an escape"] token RawBackslash = '\\' !r"[^xuUN{}]";

    #[name = "a conversion"] token Conversion = r"![rsa]";
    #[name = "a format"] token FormatText = (r"[^{}]" | CodeEscape)+;
}
