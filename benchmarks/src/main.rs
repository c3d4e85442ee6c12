//! The `mutact-bench` command.

fn main() -> std::process::ExitCode {
    mutact_benchmarks::run_command()
}
