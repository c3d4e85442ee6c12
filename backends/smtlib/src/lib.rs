//! SMT-LIB solver processes as mutact backends: Z3, cvc5, Yices, or any other by its command line.
//!
//! ```
//! use mutact_ir::BackendFactory;
//! use mutact_smtlib::{Encoding, SmtLib, Z3};
//!
//! assert_eq!(SmtLib::new(Z3, Encoding::BitVectors).name(), "z3-bv");
//! ```

mod backend;
mod child;
mod factory;
mod pool;
mod process;
mod reply;
mod script;
mod solvers;

pub use factory::SmtLib;
pub use script::{Encoding, standalone};
pub use solvers::{CVC5, Solver, YICES, Z3};

/// Reads `bytes` as a solver's output, in one piece and byte by byte, and panics if that differs.
#[doc(hidden)]
pub fn fuzz_reply(bytes: &[u8]) {
    let replies = |piece: usize| {
        let (mut reader, mut replies) = (reply::Reader::default(), Vec::new());
        for piece in bytes.chunks(piece) {
            reader.push(piece);
            replies.extend(std::iter::from_fn(|| reader.next_reply()));
        }
        replies
    };
    let whole = replies(usize::MAX);
    assert_eq!(whole, replies(1));
    for text in whole {
        let _ = (reply::error(&text), reply::names(&text));
        let _ = (reply::values(&text), reply::excerpt(&text));
    }
}
