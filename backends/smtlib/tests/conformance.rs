//! The contract of every backend, on the real solvers.

use mutact_conformance::suite;
use mutact_smtlib::{CVC5, Encoding, SmtLib, YICES, Z3};

suite!(z3, SmtLib::new(Z3, Encoding::Integers));
suite!(cvc5, SmtLib::new(CVC5, Encoding::Integers));
suite!(yices, SmtLib::new(YICES, Encoding::Integers));
suite!(z3_bv, SmtLib::new(Z3, Encoding::BitVectors));
suite!(cvc5_bv, SmtLib::new(CVC5, Encoding::BitVectors));
suite!(yices_bv, SmtLib::new(YICES, Encoding::BitVectors));
suite!(command, SmtLib::command("yices-smt2 --incremental"));
