//! The `mutact` command.

fn main() -> std::process::ExitCode {
    mutact::run_cli(mutact::backend::Registry::builtin())
}
