//! Finds what sd-runtime is called in the crate being compiled.

mod manifest;

use std::path::{Path, PathBuf};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use sd_grammar::model::Module;

use self::manifest::Manifest;
use crate::names;

const PACKAGE: &str = "sd-runtime";

/// The path of the runtime, from the scope around a grammar.
pub fn find(module: &Module) -> TokenStream {
    module.runtime.as_ref().map_or_else(from_manifest, ToTokens::to_token_stream)
}

/// The runtime's hidden module. Its name carries the version, so a mismatched pair cannot build.
pub fn internals() -> Ident {
    let version = env!("CARGO_PKG_VERSION").replace(['.', '-'], "_");
    Ident::new(&format!("__private_{version}"), Span::call_site())
}

/// Without Cargo, or without the dependency, this is `::sd_runtime`: rustc then says if it is missing.
pub fn from_manifest() -> TokenStream {
    let is_build_script =
        std::env::var("CARGO_CRATE_NAME").is_ok_and(|name| name.starts_with("build_script_"));
    let name = std::env::var_os("CARGO_MANIFEST_DIR")
        .and_then(|folder| dependency_name(Path::new(&folder), is_build_script, &Manifest::read))
        .map(|name| name.replace('-', "_"))
        .filter(|name| names::is_word(name))
        .and_then(|name| names::written(&name, Span::call_site()));
    name.map_or_else(|| quote!(::sd_runtime), |name| quote!(::#name))
}

/// `read` gives the manifest in a folder.
fn dependency_name(
    folder: &Path,
    is_build_script: bool,
    read: &dyn Fn(&Path) -> Option<Manifest>,
) -> Option<String> {
    let manifest = read(folder)?;
    let workspace = std::cell::LazyCell::new(|| {
        let named: Option<PathBuf> =
            manifest.get(&["package", "workspace"]).map(|to| folder.join(to));
        let mut candidates = named.as_deref().unwrap_or(folder).ancestors().filter_map(read);
        candidates.find(|root| root.keys().any(|key| key[0] == "workspace"))
    });
    let tables: &[&str] = if is_build_script {
        &["build-dependencies"]
    } else {
        &["dependencies", "dev-dependencies"]
    };
    for table in tables {
        for key in manifest.keys() {
            let depth = if key[0] == "target" { 2 } else { 0 };
            let Some([found, name]) = key.get(depth..depth + 2) else { continue };
            if found != table {
                continue;
            }
            let entry: Vec<&str> = key[..depth + 2].iter().map(String::as_str).collect();
            let setting = |setting| manifest.get(&[&entry[..], &[setting]].concat());
            let package = match setting("workspace") {
                Some("true") => workspace
                    .as_ref()
                    .and_then(|root| root.get(&["workspace", "dependencies", name, "package"])),
                _ => setting("package"),
            };
            if package.unwrap_or(name) == PACKAGE {
                return Some(name.clone());
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name_in(member: &str, root: &str) -> Option<String> {
        let read = |folder: &Path| match folder.to_str()? {
            "root/member" => Some(Manifest::parse(member)),
            "root" => Some(Manifest::parse(root)),
            _ => None,
        };
        dependency_name(Path::new("root/member"), false, &read)
    }

    #[test]
    fn a_renamed_dependency_is_found_however_it_is_spelled() {
        for manifest in [
            "[dependencies]\nrt = { version = '1', features = ['a', 'b'], package = 'sd-runtime' }",
            "[dependencies.rt]\r\npackage = \"sd-runtime\" # renamed\r\n",
            "[dev-dependencies]\n\"rt\" . package = \"sd-runtime\"",
            "[target.'cfg(any(unix, os = \"a.b\"))'.dependencies]\nrt = {package='sd-runtime'}",
            "[dependencies]\nsd-runtime = { package = 'other' }\nrt = { package = 'sd-runtime' }",
        ] {
            assert_eq!(name_in(manifest, "").as_deref(), Some("rt"), "{manifest}");
        }
    }

    #[test]
    fn a_name_is_inherited_from_the_workspace() {
        let root = "[workspace.dependencies]\nrt = { package = 'sd-runtime' }\nother = '1'";
        let member = "[dependencies]\nother.workspace = true\nrt = { workspace = true }";
        assert_eq!(name_in(member, root).as_deref(), Some("rt"));
        assert_eq!(name_in("[dependencies]\nother.workspace = true", root), None);
    }

    #[test]
    fn a_name_for_tests_only_gives_way() {
        let manifest =
            "[dev-dependencies]\nrt.package = 'sd-runtime'\n[dependencies]\nsd-runtime = '1'";
        assert_eq!(name_in(manifest, "").as_deref(), Some("sd-runtime"));
    }

    #[test]
    fn comments_strings_and_other_tables_are_not_dependencies() {
        let manifest = r#"
            [package]
            description = """
            [dependencies]
            a = { package = "sd-runtime" } \""""
            [patch.crates-io]
            b = { package = "sd-runtime" }
            [build-dependencies]
            c = { package = "sd-runtime" }
            [dependencies]
            # d = { package = "sd-runtime" }
            e = { package = "sd-runtime" }
        "#;
        assert_eq!(name_in(manifest, "").as_deref(), Some("e"));
        for (end, _) in manifest.char_indices() {
            assert!(name_in(&manifest[..end], "").is_none_or(|name| name == "e"));
        }
    }
}
