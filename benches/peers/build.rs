fn main() {
    let mut lalrpop = lalrpop::Configuration::new();
    lalrpop.emit_rerun_directives(true).use_cargo_dir_conventions().process().unwrap();
}
