fn main() -> std::process::ExitCode {
    tourwright::run()
}
