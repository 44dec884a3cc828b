fn main() -> std::process::ExitCode {
    stk::run_command_line()
}
