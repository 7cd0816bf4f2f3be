//! winnow on JSON, reading bytes and dispatching on the first one, which is its fastest style.

use std::process::ExitCode;

use contender::json::Json;
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, repeat, separated, separated_pair,
};
use winnow::stream::{AsChar, Stateful};
use winnow::token::{any, one_of, take_till, take_while};
use winnow::{Parser, Result};

/// The state is the whole text, from which tokens are cut without checking their UTF-8 again.
type Input<'i> = Stateful<&'i [u8], &'i str>;

fn value<'i>(input: &mut Input<'i>) -> Result<Json<'i>> {
    let bare = dispatch! {peek(any);
        b'"' => string.map(Json::String),
        b'-' | b'0'..=b'9' => number.map(Json::Number),
        b'[' => array.map(Json::Array),
        b'{' => object.map(Json::Object),
        b't' => b"true".map(|_| Json::Bool(true)),
        b'f' => b"false".map(|_| Json::Bool(false)),
        b'n' => b"null".map(|_| Json::Null),
        _ => fail,
    };
    delimited(multispace0, bare, multispace0).parse_next(input)
}

fn array<'i>(input: &mut Input<'i>) -> Result<Vec<Json<'i>>> {
    delimited((b'[', multispace0), separated(0.., value, b','), b']').parse_next(input)
}

fn object<'i>(input: &mut Input<'i>) -> Result<Vec<(&'i str, Json<'i>)>> {
    let member = separated_pair(delimited(multispace0, string, multispace0), b':', value);
    delimited((b'{', multispace0), separated(0.., member, b','), b'}').parse_next(input)
}

fn string<'i>(input: &mut Input<'i>) -> Result<&'i str> {
    let plain = || take_till(0.., |byte: u8| byte == b'"' || byte == b'\\' || byte < b' ');
    let escaped = repeat::<_, _, (), _, _>(0.., (b'\\', escape, plain()));
    (b'"', plain(), escaped, b'"').take().parse_next(input).map(|bytes| just_read(input, bytes))
}

fn escape(input: &mut Input<'_>) -> Result<()> {
    dispatch! {any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

fn number<'i>(input: &mut Input<'i>) -> Result<&'i str> {
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1);
    let number = (opt(b'-'), alt(("0", digit1)), opt((b'.', digit1)), opt(exponent));
    number.take().parse_next(input).map(|bytes| just_read(input, bytes))
}

fn just_read<'i>(input: &Input<'i>, bytes: &[u8]) -> &'i str {
    let end = input.state.len() - input.input.len();
    &input.state[end - bytes.len()..end]
}

fn main() -> ExitCode {
    contender::main(&[("json", |session| {
        contender::json::serve(session, |text| {
            value.parse(Input { input: text.as_bytes(), state: text }).unwrap()
        })
    })])
}
