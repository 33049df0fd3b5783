//! With `SURFEL_TIMINGS` set, prints when things happen, for `benches/` to read.

use std::io::Write;
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

pub fn note(event: &str, took: Duration) {
    static WANTED: LazyLock<bool> = LazyLock::new(|| std::env::var_os("SURFEL_TIMINGS").is_some());
    if *WANTED {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        _ = std::io::stderr()
            .write_all(format!("timing {event} {:.6} {:.6}\n", now.as_secs_f64(), took.as_secs_f64()).as_bytes());
    }
}
