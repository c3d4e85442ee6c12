//! The criterion suites, on the built-in backends.

fn main() {
    mutact_benchmarks::run_suites(&mutact_registry::Registry::builtin());
}
