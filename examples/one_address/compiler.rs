//! Actions run children first and left to right, which is the order of evaluation. So each can emit
//! its instructions at once, and no tree is built.

sd_macros::grammar! {
    #[unambiguous]
    pub mod assignments(code: &mut Code);

    skip r"\s+";
    #[name = "a name"]
    token Name = r"[\p{Alphabetic}_]\w*";
    #[name = "a number"]
    token Number = r"[0-9]+";

    pub Program -> () = [_all:Assignment %% ";"] => {};

    Assignment -> () = target:Name ":=" value:Expr => { code.assign(target.text(), value) };

    #[name = "an expression"]
    Expr -> Operand<'i> =
        | cell:(Name | Number)           => { Operand::Written(cell.text()) }
        | "(" inner:Expr ")"             => { inner }
        > "-" a:Expr                     => { code.negate(a) }
        > #[left] a:Expr "*" b:Expr      => { code.combine("MUL", a, b) }
        | a:Expr "/" b:Expr              => { code.combine("DIV", a, b) }
        > #[left] a:Expr "+" b:Expr      => { code.combine("ADD", a, b) }
        | a:Expr "-" b:Expr              => { code.combine("SUB", a, b) };
}

#[derive(Clone, Copy)]
pub enum Operand<'i> {
    /// A variable or a number, for which nothing has been emitted.
    Written(&'i str),
    /// The result of code that has been.
    Computed,
}

#[derive(Default)]
pub struct Code {
    /// One instruction a line.
    pub listing: String,
    /// How many computed operands wait to be used. The newest is in the accumulator, and the others
    /// are in the working cells `$1`, `$2` and so on.
    waiting: usize,
}

impl Code {
    fn assign(&mut self, target: &str, value: Operand) {
        self.load(value);
        self.emit("STORE", target);
        self.waiting -= 1;
    }

    fn negate(&mut self, operand: Operand) -> Operand<'static> {
        self.load(operand);
        self.listing += "NEG\n";
        Operand::Computed
    }

    fn combine(&mut self, operation: &str, left: Operand, right: Operand) -> Operand<'static> {
        if let Operand::Written(right) = right {
            self.load(left);
            self.emit(operation, right);
            return Operand::Computed;
        }
        // The right operand is in the accumulator, where the left one should be.
        let spare = self.newest_cell();
        let left = match left {
            Operand::Written(left) => left.to_owned(),
            Operand::Computed => {
                self.waiting -= 1;
                self.newest_cell()
            }
        };
        if matches!(operation, "ADD" | "MUL") {
            self.emit(operation, &left);
        } else {
            self.emit("STORE", &spare);
            self.emit("LOAD", &left);
            self.emit(operation, &spare);
        }
        Operand::Computed
    }

    /// Brings an operand into the accumulator, saving what waits there.
    fn load(&mut self, operand: Operand) {
        if let Operand::Written(cell) = operand {
            if self.waiting > 0 {
                self.emit("STORE", &self.newest_cell());
            }
            self.emit("LOAD", cell);
            self.waiting += 1;
        }
    }

    fn newest_cell(&self) -> String {
        format!("${}", self.waiting)
    }

    fn emit(&mut self, operation: &str, address: &str) {
        self.listing.extend([operation, " ", address, "\n"]);
    }
}
