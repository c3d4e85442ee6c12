//! Seeded properties of terms, intervals and circuits, against plain arithmetic.

mod circuit;
mod deadline;
mod interval;
mod sample;
mod terms;
