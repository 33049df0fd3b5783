//! The preview's time.

use std::time::Instant;

#[derive(Debug)]
pub struct Clock {
    pub time: f32,
    pub playing: bool,
    last_tick: Option<Instant>,
}

impl Default for Clock {
    fn default() -> Self {
        Self { time: 0.0, playing: true, last_tick: None }
    }
}

impl Clock {
    /// Time passes only while something depends on it, so that a still scene asks for no pictures.
    pub fn tick(&mut self, animated: bool) {
        let now = (self.playing && animated).then(Instant::now);
        if let Some((last, now)) = std::mem::replace(&mut self.last_tick, now).zip(now) {
            self.time += (now - last).as_secs_f32();
        }
    }
}
