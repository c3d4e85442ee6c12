//! Conformance relations and the engines that decide them.
