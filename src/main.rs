//! The `dacpaint` program.

fn main() -> std::process::ExitCode {
    dacpaint::internal::main()
}
