//! The URI example, on the samples of RFC 3986.

use super::uri::grammar::uri::{Uri, UriReference};
use super::uri::parts::parts;

fn shown(text: &str) -> String {
    let parts = parts(&UriReference::parse(text).unwrap(), text);
    Vec::from_iter(parts.iter().map(|(name, part)| format!("{name}={part}"))).join(" ")
}

/// Those of sections 1.1.2 and 3.
#[test]
fn the_samples_have_their_components() {
    let table = "
        ftp://ftp.is.co.za/rfc/rfc1808.txt scheme=ftp name=ftp.is.co.za path=/rfc/rfc1808.txt
        http://www.ietf.org/rfc/rfc2396.txt scheme=http name=www.ietf.org path=/rfc/rfc2396.txt
        ldap://[2001:db8::7]/c=GB?objectClass?one scheme=ldap address=[2001:db8::7] path=/c=GB query=objectClass?one
        mailto:John.Doe@example.com scheme=mailto path=John.Doe@example.com
        news:comp.infosystems.www.servers.unix scheme=news path=comp.infosystems.www.servers.unix
        tel:+1-816-555-1212 scheme=tel path=+1-816-555-1212
        telnet://192.0.2.16:80/ scheme=telnet address=192.0.2.16 port=80 path=/
        urn:oasis:names:specification:docbook:dtd:xml:4.1.2 scheme=urn path=oasis:names:specification:docbook:dtd:xml:4.1.2
        foo://example.com:8042/over/there?name=ferret#nose scheme=foo name=example.com port=8042 path=/over/there query=name=ferret fragment=nose";
    for (text, components) in table.trim().lines().filter_map(|line| line.trim().split_once(' ')) {
        assert_eq!(shown(text), components);
    }
}

/// Those of section 5.4.
#[test]
fn the_references_parse() {
    let references = "g:h g ./g g/ /g //g ?y g?y #s g#s g?y#s ;x g;x g;x?y#s  . ./ .. ../ ../g ../.. \
        ../../ ../../g ../../../g /./g /../g g. .g g.. ..g ./../g ./g/. g/./h g/../h g;x=1/./y \
        g;x=1/../y g?y/./x g?y/../x g#s/./x g#s/../x http:g";
    for text in references.split(' ') {
        assert_eq!(shown(text).starts_with("scheme="), text.contains(':'), "{text}");
    }
}

#[test]
fn an_address_is_a_name_once_it_is_no_address() {
    assert_eq!(shown("//192.168.0.255"), "address=192.168.0.255 path=");
    assert_eq!(shown("//192.168.0.256"), "name=192.168.0.256 path=");
    assert_eq!(
        shown("//1.2.3.4:5@[::FFFF:1.2.3.4]:"),
        "userinfo=1.2.3.4:5 address=[::FFFF:1.2.3.4] port= path="
    );
    for (text, column) in [("a://[1::2::3]", 11), ("a:%4g", 5), ("a:b c", 4), ("1:a", 1)] {
        assert_eq!(Uri::parse(text).unwrap_err().column(), column, "{text}");
    }
}
