//! URIs, rule for rule as in appendix A of RFC 3986.
//!
//! ABNF's literals ignore case, and it has no scanner. Its `3( h16 ":" )` is `(h16 ":"){3}` here.

sd_macros::grammar! {
    #[scannerless]
    #[ignore_case]
    pub mod uri;

    token ALPHA = r"[A-Za-z]";
    token DIGIT = r"[0-9]";
    token HEXDIG = r"[0-9A-Fa-f]";

    pub uri = scheme ":" hier_part ["?" query] ["#" fragment];
    hier_part = "//" authority path_abempty => Network | path_absolute | path_rootless | path_empty;

    pub uri_reference = uri | relative_ref;
    pub absolute_uri = scheme ":" hier_part ["?" query];
    relative_ref = relative_part ["?" query] ["#" fragment];
    relative_part = "//" authority path_abempty => Network | path_absolute | path_noscheme | path_empty;

    scheme = ALPHA (ALPHA | DIGIT | "+" | "-" | ".")*;

    authority = [userinfo "@"] host [":" port];
    userinfo = (unreserved | pct_encoded | sub_delims | ":")*;
    /// `192.0.2.16` is both an address and a name. Section 3.2.2 says in words that the address wins.
    host = ip_literal | #[prefer] ipv4_address | reg_name;
    port = DIGIT*;

    ip_literal = "[" (ipv6_address | ipv_future) "]";
    ipv_future = "v" HEXDIG+ "." (unreserved | sub_delims | ":")+;

    ipv6_address = (h16 ":"){6} ls32
        | "::" (h16 ":"){5} ls32
        | [h16] "::" (h16 ":"){4} ls32
        | [(h16 ":"){0,1} h16] "::" (h16 ":"){3} ls32
        | [(h16 ":"){0,2} h16] "::" (h16 ":"){2} ls32
        | [(h16 ":"){0,3} h16] "::" h16 ":" ls32
        | [(h16 ":"){0,4} h16] "::" ls32
        | [(h16 ":"){0,5} h16] "::" h16
        | [(h16 ":"){0,6} h16] "::";
    h16 = HEXDIG{1,4};
    ls32 = h16 ":" h16 | ipv4_address;

    ipv4_address = dec_octet "." dec_octet "." dec_octet "." dec_octet;
    dec_octet = DIGIT | r"[1-9]" DIGIT | "1" DIGIT{2} | "2" r"[0-4]" DIGIT | "25" r"[0-5]";

    reg_name = (unreserved | pct_encoded | sub_delims)*;

    /// The RFC defines it only to speak of it. Most paths are of two of these kinds.
    #[allow(unused)]
    path = path_abempty | path_absolute | path_noscheme | path_rootless | path_empty;
    path_abempty = ("/" segment)*;
    path_absolute = "/" [segment_nz ("/" segment)*];
    path_noscheme = segment_nz_nc ("/" segment)*;
    path_rootless = segment_nz ("/" segment)*;
    path_empty = ();

    segment = pchar*;
    segment_nz = pchar+;
    segment_nz_nc = (unreserved | pct_encoded | sub_delims | "@")+;
    pchar = unreserved | pct_encoded | sub_delims | ":" | "@";

    query = (pchar | "/" | "?")*;
    fragment = (pchar | "/" | "?")*;

    pct_encoded = "%" HEXDIG{2};
    unreserved = ALPHA | DIGIT | "-" | "." | "_" | "~";
    #[allow(unused)]
    reserved = gen_delims | sub_delims;
    gen_delims = ":" | "/" | "?" | "#" | "[" | "]" | "@";
    sub_delims = "!" | "$" | "&" | "'" | "(" | ")" | "*" | "+" | "," | ";" | "=";
}
