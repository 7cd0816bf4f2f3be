//! The components of a URI reference, as section 3 of the RFC names them.

use sd_runtime::Span;

use super::grammar::uri::{Authority, HierPart, Host, RelativePart, UriReference};

/// Each component that is there, with its text. A path always is, though it may be empty.
pub fn parts<'t>(reference: &UriReference, text: &'t str) -> Vec<(&'static str, &'t str)> {
    let (scheme, (authority, path), query, fragment) = match reference {
        UriReference::Uri(uri) => {
            let middle = match &uri.hier_part {
                HierPart::Network(it) => (Some(&it.authority), it.path_abempty.span),
                path => (None, path.span()),
            };
            (Some(uri.scheme.span), middle, &uri.query, &uri.fragment)
        }
        UriReference::RelativeRef(relative) => {
            let middle = match &relative.relative_part {
                RelativePart::Network(it) => (Some(&it.authority), it.path_abempty.span),
                path => (None, path.span()),
            };
            (None, middle, &relative.query, &relative.fragment)
        }
    };
    let mut spans = vec![("scheme", scheme)];
    spans.extend(authority.into_iter().flat_map(of_authority));
    spans.push(("path", Some(path)));
    spans.push(("query", query.as_ref().map(|it| it.span)));
    spans.push(("fragment", fragment.as_ref().map(|it| it.span)));
    spans.into_iter().filter_map(|(name, span)| Some((name, &text[span?.range()]))).collect()
}

fn of_authority(authority: &Authority) -> [(&'static str, Option<Span>); 3] {
    let host = match authority.host {
        Host::IpLiteral(_) | Host::Ipv4Address(_) => "address",
        Host::RegName(_) => "name",
    };
    [
        ("userinfo", authority.userinfo.as_ref().map(|it| it.span)),
        (host, Some(authority.host.span())),
        ("port", authority.port.as_ref().map(|it| it.span)),
    ]
}
