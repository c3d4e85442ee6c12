//! The `mutact` command.

/// The engines allocate many small objects, for which the system's allocator is slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    mutact::run_cli(mutact::backend::Registry::builtin())
}
