fn main() -> std::process::ExitCode {
    surfel::run()
}
