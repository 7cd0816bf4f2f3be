//! Finds what sd-runtime is called in the crate being compiled.

mod manifest;
mod version;

use std::path::{Path, PathBuf};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use sd_grammar::collections::CollectVec;
use sd_grammar::model::Module;

use self::manifest::Manifest;
use crate::names;

const PACKAGE: &str = "sd-runtime";
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The path of the runtime, from the scope around a grammar.
pub fn find(module: &Module) -> TokenStream {
    module.runtime.as_ref().map_or_else(from_manifest, ToTokens::to_token_stream)
}

/// The runtime's hidden module. Its name carries the version, so a mismatched pair cannot build.
pub fn internals() -> Ident {
    let version = VERSION.replace(['.', '-'], "_");
    Ident::new(&format!("__private_{version}"), Span::call_site())
}

/// Without Cargo, or without the dependency, this is `::sd_runtime`: rustc then says if it is missing.
pub fn from_manifest() -> TokenStream {
    let is_build_script =
        std::env::var("CARGO_CRATE_NAME").is_ok_and(|name| name.starts_with("build_script_"));
    let linked = linked_crates(std::env::args_os().filter_map(|it| it.into_string().ok()));
    let name = std::env::var_os("CARGO_MANIFEST_DIR")
        .and_then(|it| dependency_name(Path::new(&it), is_build_script, &linked, &Manifest::read))
        .map(|name| name.replace('-', "_"))
        .filter(|name| names::is_word(name))
        .and_then(|name| names::written(&name, Span::call_site()));
    name.map_or_else(|| quote!(::sd_runtime), |name| quote!(::#name))
}

/// The names after `--extern` among rustc's arguments, which alone say what features and targets
/// have left of the manifest's dependencies. An editor that runs the macro has none.
fn linked_crates(arguments: impl Iterator<Item = String>) -> Vec<String> {
    let arguments: Vec<String> = arguments.collect_vec();
    let values = arguments.windows(2).filter(|pair| pair[0] == "--extern");
    let names = values.filter_map(|pair| pair[1].split('=').next()?.rsplit(':').next());
    names.map(str::to_owned).collect_vec()
}

/// What speaks against one of several dependencies on the runtime, the weightiest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Doubts {
    is_not_linked: bool,
    is_another_version: bool,
    is_optional: bool,
    is_for_tests: bool,
    is_for_one_target: bool,
    has_no_version: bool,
    is_renamed: bool,
}

/// `read` gives the manifest in a folder.
fn dependency_name(
    folder: &Path,
    is_build_script: bool,
    linked: &[String],
    read: &dyn Fn(&Path) -> Option<Manifest>,
) -> Option<String> {
    let manifest = read(folder)?;
    let workspace = std::cell::LazyCell::new(|| workspace_of(folder, &manifest, read));
    let tables: &[&str] = if is_build_script {
        &["build-dependencies", "build_dependencies"]
    } else {
        &["dependencies", "dev-dependencies", "dev_dependencies"]
    };
    let candidates = manifest.keys().filter_map(|key| {
        let depth = if key[0] == "target" { 2 } else { 0 };
        let [table, name] = key.get(depth..depth + 2)? else { return None };
        if !tables.contains(&table.as_str()) {
            return None;
        }
        let key = key[..depth + 2].iter().map(String::as_str).collect_vec();
        let mut entry = Dependency { folder, manifest: &manifest, key };
        let is_optional = entry.get("optional") == Some("true");
        if entry.get("workspace") == Some("true")
            && let Some((folder, manifest)) = &*workspace
        {
            entry = Dependency { folder, manifest, key: vec!["workspace", "dependencies", name] };
        }
        if entry.get("package").unwrap_or(name) != PACKAGE {
            return None;
        }
        let requirement = entry.requirement(read);
        let doubts = Doubts {
            is_not_linked: !linked.contains(&name.replace('-', "_")),
            is_another_version: requirement.as_ref().is_some_and(|it| !version::meets(VERSION, it)),
            is_optional,
            is_for_tests: table.starts_with("dev"),
            is_for_one_target: depth > 0,
            has_no_version: requirement.is_none(),
            is_renamed: name != PACKAGE,
        };
        Some((doubts, name))
    });
    candidates.min_by(|one, other| one.0.cmp(&other.0)).map(|(_, name)| name.clone())
}

/// The root of the package's workspace, and its manifest.
fn workspace_of(
    folder: &Path,
    package: &Manifest,
    read: &dyn Fn(&Path) -> Option<Manifest>,
) -> Option<(PathBuf, Manifest)> {
    let named = package.get(&["package", "workspace"]).map(|to| folder.join(to));
    let folders = named.as_deref().unwrap_or(folder).ancestors();
    let mut candidates = folders.filter_map(|folder| Some((folder.to_owned(), read(folder)?)));
    candidates.find(|(_, root)| root.keys().any(|key| key[0] == "workspace"))
}

/// One entry of a table of dependencies.
struct Dependency<'a> {
    folder: &'a Path,
    manifest: &'a Manifest,
    key: Vec<&'a str>,
}

impl Dependency<'_> {
    fn get(&self, setting: &str) -> Option<&str> {
        self.manifest.get(&[&self.key[..], &[setting]].concat())
    }

    /// The versions that it can be, if that is written anywhere.
    fn requirement(&self, read: &dyn Fn(&Path) -> Option<Manifest>) -> Option<String> {
        let at_path = || {
            let folder = self.folder.join(self.get("path")?);
            let package = read(&folder)?;
            if let Some(version) = package.get(&["package", "version"]) {
                return Some(format!("={version}"));
            }
            let (_, root) = workspace_of(&folder, &package, read)?;
            Some(format!("={}", root.get(&["workspace", "package", "version"])?))
        };
        let plain = self.manifest.get(&self.key).filter(|it| !it.is_empty());
        at_path().or_else(|| self.get("version").or(plain).map(str::to_owned))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name_in(member: &str, root: &str) -> Option<String> {
        let read = |folder: &Path| match folder.to_str()? {
            "root/member" => Some(Manifest::parse(member)),
            "root" => Some(Manifest::parse(root)),
            "root/member/old" => Some(Manifest::parse("[package]\nversion = '0.0.1'")),
            _ => None,
        };
        dependency_name(Path::new("root/member"), false, &[], &read)
    }

    #[test]
    fn a_renamed_dependency_is_found_however_it_is_spelled() {
        for manifest in [
            "[dependencies]\nrt = { version = '1', features = ['a', 'b'], package = 'sd-runtime' }",
            "[dependencies.rt]\r\npackage = \"sd-runtime\" # renamed\r\n",
            "[dev-dependencies]\n\"rt\" . package = \"sd-runtime\"",
            "[dev_dependencies]\nrt.package = 'sd-runtime'",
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
            "[dev-dependencies]\nrt.package = 'sd-runtime'\n[dependencies]\nsd-runtime = '*'";
        assert_eq!(name_in(manifest, "").as_deref(), Some("sd-runtime"));
    }

    #[test]
    fn another_version_or_an_optional_one_gives_way_in_either_order() {
        let root =
            "[workspace.dependencies]\nother = { package = 'sd-runtime', version = '0.0.1' }";
        let ours = format!("rt = {{ package = 'sd-runtime', version = '{VERSION}' }}");
        for rival in [
            "other = { package = 'sd-runtime', version = '0.0.1' }",
            "other = { package = 'sd-runtime', path = 'old' }",
            "other = { package = 'sd-runtime', git = 'url' }",
            "other = { package = 'sd-runtime', version = '*', optional = true }",
            "other.workspace = true",
            "sd-runtime = '0.0.1'",
        ] {
            for lines in [format!("{rival}\n{ours}"), format!("{ours}\n{rival}")] {
                let found = name_in(&format!("[dependencies]\n{lines}"), root);
                assert_eq!(found.as_deref(), Some("rt"), "{lines}");
            }
        }
    }

    #[test]
    fn of_two_optional_ones_that_which_rustc_is_given_wins() {
        let manifest = "[dependencies]
            a = { package = 'sd-runtime', optional = true }
            b-rt = { package = 'sd-runtime', optional = true }";
        let arguments = ["rustc", "--cfg", "a", "--extern", "priv:b_rt=c:/x.rmeta"];
        let linked = linked_crates(arguments.into_iter().map(str::to_owned));
        let read = |_: &Path| Some(Manifest::parse(manifest));
        assert_eq!(dependency_name(Path::new("."), false, &linked, &read).unwrap(), "b-rt");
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
