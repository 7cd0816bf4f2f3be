//! Pascal, as ISO 7185 defines it, with the conformant arrays of level 1.
//!
//! Types, statements and expressions are syntax diagrams. An entry gives a struct, so a choice that
//! is better as an enum is a rule, whose alternatives are entries.
//!
//! The standard tells a constant from a variable or a function by how its identifier was declared.
//! A grammar cannot, so a lone identifier in an expression is always a `Variable` here.

sd_macros::grammar! {
    /// The syntax of ISO 7185 Pascal.
    #[derive(Visit)]
    #[ignore_case]
    #[unambiguous]
    pub mod pascal;

    // Either closer ends a comment, whichever way it was opened.
    skip r"[ \t\n\v\f\r]+", Comment;
    token Comment = ("{" | "(*") r"([^*}]|\*+[^*})])*" "*"* ("}" | "*)");

    #[name = "an identifier"]
    token Identifier = r"[A-Za-z][A-Za-z0-9]*" - keywords;

    // A number must be set apart from a word, so `1div 2` is an error.
    #[name = "an integer"]
    token Integer = Digits !r"[A-Za-z0-9]";
    #[name = "a real number"]
    token Real = Digits ("." Digits [Scale] | Scale) !r"[A-Za-z0-9]";
    token Scale = r"[eE][+-]?" Digits;
    token Digits = r"[0-9]+";

    #[name = "a string"]
    token String = "'" (r"[^'\r\n]" | "''")+ "'";

    pub Program = "program" name:Identifier ["(" parameters:Identifier % "," ")"] ";" Block ".";

    Block =
        ["label" labels:Integer % "," ";"]
        ["const" (constants:ConstantDefinition ";")+]
        ["type" (types:TypeDefinition ";")+]
        ["var" (variables:Declaration ";")+]
        (routines:Routine ";")*
        body:Compound;

    ConstantDefinition = name:Identifier "=" value:Constant;
    TypeDefinition = name:Identifier "=" definition:Type;
    /// Variables, or fields of a record.
    Declaration = names:Identifier % "," ":" of_type:Type;

    #[name = "a constant"]
    Constant = [Sign] value:(Integer | Real | Identifier) => Scalar | String;

    Routine =
        | Heading ";" Block => Defined
        | Heading ";" directive:Identifier => Announced
        // The block of a function that was announced with `forward`.
        | "function" name:Identifier ";" Block => Completed;

    Heading =
        | "procedure" name:Identifier ["(" parameters:Parameters % ";" ")"] => Procedure
        | "function" name:Identifier ["(" parameters:Parameters % ";" ")"] ":" result:Identifier
            => Function;

    Parameters =
        | [by_reference:"var"] names:Identifier % "," ":" of_type:ParameterType => Data
        | Heading => Routine;

    ParameterType =
        | Identifier => Named
        | "packed" "array" ("[" | "(.") Bounds ("]" | ".)") "of" component:Identifier
            => PackedArray
        | "array" ("[" | "(.") Bounds % ";" ("]" | ".)") "of" component:ParameterType => Array;

    Bounds = low:Identifier ".." high:Identifier ":" of_type:Identifier;

    #[name = "a type"]
    Type = OrdinalType => Ordinal | Pointer | Array | File | Set | Record;

    /// Whether a named type is really ordinal is not a matter of syntax.
    OrdinalType = Identifier => Named | Enumeration | Subrange;

    diagram {
        entry Enumeration = 'enumeration;
        'enumeration -> "(" -> 'value -> values:Identifier -> 1 -> ")" -> 'done;
        1 -> "," -> 'value;

        entry Subrange = 'subrange;
        'subrange -> low:Constant -> 2 -> ".." -> 3 -> high:Constant -> 'done;

        entry Pointer = 'pointer;
        'pointer -> "^" -> 4 -> domain:Identifier -> 'done;
        'pointer -> "@" -> 4;

        // With two start nodes, `packed` is optional.
        entry Array = 'packed_array, 'array;
        'packed_array -> packed:"packed" -> 'array -> "array" -> 5;
        5 -> "[" -> 'index -> indexes:OrdinalType -> 6 -> "]" -> 'of;
        5 -> "(." -> 'index;
        6 -> "," -> 'index;
        6 -> ".)" -> 'of;

        entry File = 'packed_file, 'file;
        'packed_file -> packed:"packed" -> 'file -> "file" -> 'of;

        // Arrays and files end alike.
        'of -> "of" -> 7 -> component:Type -> 'done;

        entry Set = 'packed_set, 'set;
        'packed_set -> packed:"packed" -> 'set -> "set" -> 8;
        8 -> "of" -> 9 -> base:OrdinalType -> 'done;

        entry Record = 'packed_record, 'record;
        'packed_record -> packed:"packed" -> 'record -> "record" -> 10;
        10 -> fields:FieldList -> 11 -> "end" -> 'done;

        exit 'done;
    }

    diagram {
        entry FieldList = 'fields;
        'fields -> fixed:Declaration -> 1 -> ";" -> 'fields;
        'fields -> "case" -> 2 -> tag:Identifier -> 3 -> ":" -> 'tag_type;
        2 -> 'tag_type -> tag_type:Identifier -> 4 -> "of" -> 5;
        5 -> variants:Variant -> 6 -> ";" -> 7 -> 5;
        exit 'fields, 1, 6, 7;
    }

    Variant = constants:Constant % "," ":" "(" fields:FieldList ")";

    /// The empty statement has no `action`.
    Statement = [label:Integer ":"] [Action];

    #[name = "a statement"]
    Action = Assignment | ProcedureCall | Goto | Compound | If | Case | Repeat | While | For | With;

    diagram {
        entry Assignment = 'assignment;
        'assignment -> target:Variable -> 1 -> ":=" -> 2 -> value:Expression -> 'done;

        entry ProcedureCall = 'call;
        'call -> name:Identifier -> 3 -> 'done;
        3 -> "(" -> 'argument -> arguments:Argument -> 4 -> ")" -> 'done;
        4 -> "," -> 'argument;

        entry Goto = 'goto;
        'goto -> "goto" -> 5 -> label:Integer -> 'done;

        entry Compound = 'begin;
        'begin -> "begin" -> 6 -> statements:Statement -> 7 -> "end" -> 'done;
        7 -> ";" -> 6;

        // An `else` belongs to the nearest `if`.
        entry If = 'if;
        'if -> "if" -> 8 -> condition:Expression -> 9 -> "then" -> 10 -> then:Statement -> 11;
        11 -> "else" -> 12 -> otherwise:Statement -> 'done;
        11 -> !"else" -> 'done;

        entry Case = 'case;
        'case -> "case" -> 13 -> selector:Expression -> 14 -> "of" -> 'arm;
        'arm -> arms:Arm -> 15 -> ";" -> 16 -> 'arm;
        15 -> "end" -> 'done;
        16 -> "end" -> 'done;

        entry Repeat = 'repeat;
        'repeat -> "repeat" -> 17 -> statements:Statement -> 18 -> ";" -> 17;
        18 -> "until" -> 19 -> condition:Expression -> 'done;

        entry While = 'while;
        'while -> "while" -> 20 -> condition:Expression -> 'do;

        entry For = 'for;
        'for -> "for" -> 21 -> counter:Identifier -> 22 -> ":=" -> 23 -> first:Expression -> 24;
        24 -> direction:"to" -> 25 -> last:Expression -> 'do;
        24 -> direction:"downto" -> 25;

        entry With = 'with;
        'with -> "with" -> 26 -> records:Variable -> 27 -> 'do;
        27 -> "," -> 26;

        // The last three entries share their end.
        'do -> "do" -> 28 -> body:Statement -> 'done;

        exit 'done;
    }

    Arm = constants:Constant % "," ":" Statement;

    /// Only `write` and `writeln` take widths, but those are identifiers like any other.
    Argument = value:Expression [":" width:Expression [":" decimals:Expression]];

    diagram {
        #[name = "an expression"]
        entry Expression = 'expression;
        'expression -> left:SimpleExpression -> 1 -> Relation -> 2 -> right:SimpleExpression -> 3;
        exit 1, 3;

        entry SimpleExpression = 'signed, 'term;
        'signed -> Sign -> 'term -> terms:Term -> 4 -> operators:AddingOperator -> 'term;
        exit 4;

        entry Term = 'factor;
        'factor -> factors:Factor -> 5 -> operators:MultiplyingOperator -> 'factor;
        exit 5;

        entry Variable = 'variable;
        'variable -> name:Identifier -> 6 -> selectors:Selector -> 6;
        exit 6;

        entry FunctionCall = 'call;
        'call -> name:Identifier -> 7 -> "(" -> 8 -> arguments:Expression -> 9 -> ")" -> 'done;
        9 -> "," -> 8;

        // Indexes and sets share their closing bracket.
        entry Indexes = 'indexes;
        'indexes -> "[" -> 10 -> values:Expression -> 11 -> "," -> 10;
        'indexes -> "(." -> 10;
        11 -> 'close;

        entry SetConstructor = 'set;
        'set -> "[" -> 12 -> 'member -> members:Member -> 13 -> "," -> 'member;
        'set -> "(." -> 12 -> 'close;
        13 -> 'close;

        'close -> "]" -> 'done;
        'close -> ".)" -> 'done;
        exit 'done;
    }

    #[name = "an operand"]
    Factor =
        | Variable | FunctionCall | Integer | Real | String | "nil"
        | SetConstructor => Set
        | "(" Expression ")" => Parenthesized
        | "not" operand:Factor => Not;

    Selector = Indexes | "." name:Identifier => Field | ("^" | "@") => Dereference;
    Member = first:Expression [".." last:Expression];

    Sign = "+" => Plus | "-" => Minus;
    AddingOperator = "+" => Plus | "-" => Minus | "or";
    MultiplyingOperator = "*" => Times | "/" => Divide | "div" | "mod" | "and";
    Relation =
        | "=" => Equal | "<>" => Unequal | "in"
        | "<" => Less | "<=" => AtMost | ">" => Greater | ">=" => AtLeast;
}
