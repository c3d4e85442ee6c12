//! Random source text that uses every form of the language, in cramped and commented layouts.

use fastrand::Rng;

pub struct Writer(pub Rng);

impl Writer {
    pub fn model(&mut self) -> String {
        let actions = format!("a(P)::{}=>{}", self.guard(3), self.body(3));
        super::system(&actions, "[B:bit]:a(B) // a(-2); [S:small]:(a(S) [] a(1))")
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        (*self.0.choice(choices).unwrap()).to_owned()
    }

    fn operator(&mut self, choices: &[&str]) -> String {
        let gaps = ["", "", " ", r" /* ( #/\ ' */", " % ) #\\/ é\r"];
        [self.pick(&gaps), self.pick(choices), self.pick(&gaps)].concat()
    }

    fn expr(&mut self, depth: u8) -> String {
        if depth == 0 {
            return self.pick(&["x", "y", "'Z z'", "flag", "P", "0", "1", "-1", "7", "-3"]);
        }
        let (a, b) = (self.expr(depth - 1), self.expr(depth / 2));
        match self.0.u8(..8) {
            0 => format!("-{a}"),
            1 => format!("({a})"),
            2 => format!("abs({a})"),
            3 => format!("{}({a},{b})", self.pick(&["min", "max"])),
            4 => self.expr(0),
            _ => {
                let operators = ["+", "-", "-", "*", "/ ", "// ", " mod ", " div ", " rem "];
                [a, self.operator(&operators), b].concat()
            }
        }
    }

    fn guard(&mut self, depth: u8) -> String {
        match self.0.u8(..if depth == 0 { 4 } else { 16 }) {
            0 => self.pick(&["true", "false", "x in-1..0", "(y)in 0..7"]),
            1..4 => {
                let comparison = self.operator(&["#=", r"#\=", "#<", "#=<", "#>", "#>="]);
                [self.expr(depth.min(1)), comparison, self.expr(0)].concat()
            }
            4 => format!(r" #\ {}", self.guard(depth - 1)),
            5 | 6 => format!("({})", self.guard(depth)),
            7 => format!("({} #<= ({}))", self.enclosed(depth), self.guard(0)),
            _ => {
                let connectives = [r"#/\", r"#/\", r"#\/", r"#\/", r"#\ ", "#=>", "#<==>"];
                let connective = self.operator(&connectives);
                [self.guard(depth - 1), connective, self.guard(depth - 1)].concat()
            }
        }
    }

    fn enclosed(&mut self, depth: u8) -> String {
        format!("({})", self.guard(depth - 1))
    }

    fn body(&mut self, depth: u8) -> String {
        match self.0.u8(..if depth == 0 { 3 } else { 9 }) {
            0 => "skip".to_owned(),
            1 | 2 => format!("{}:={}", self.pick(&["x", "'Z z'", "flag"]), self.expr(2)),
            3 => format!("({})", self.body(depth - 1)),
            4 | 5 => format!("{}=>{}", self.guard(1), self.body(depth - 1)),
            6 => format!("({})// {}", self.body(depth - 1), self.body(depth - 1)),
            _ => {
                let composition = self.operator(&[";", "[]"]);
                [self.body(depth - 1), composition, self.body(depth - 1)].concat()
            }
        }
    }
}
