//! The options that bound and tune every command.

use std::time::Duration;

use clap::Args;
use wta::Options;

#[derive(Args)]
#[command(next_help_heading = "Budget and precision")]
pub struct Budget {
    /// How far apart weights may be and count as equal; 0 is exact
    /// [default: 1e-10 to merge, 1e-7 to compare]
    #[arg(long, global = true, value_name = "X", value_parser = parse_tolerance)]
    tolerance: Option<f64>,

    /// Stop when a construction has made more than N states
    #[arg(long, global = true, value_name = "N")]
    max_states: Option<usize>,

    /// Stop when an operation needs more memory than this, besides its input: 500M, 2G, unlimited
    #[arg(long, global = true, value_name = "SIZE", default_value = "2G", value_parser = parse_size)]
    max_memory: usize,

    /// Stop when an operation has taken this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,

    /// Use up to N threads [default: all cores]
    #[arg(long, global = true, value_name = "N")]
    threads: Option<usize>,
}

impl Budget {
    pub fn options(&self) -> Options {
        let mut options = Options::new()
            .max_bytes(self.max_memory)
            .max_states(self.max_states.unwrap_or(usize::MAX))
            .threads(self.threads());
        if let Some(tolerance) = self.tolerance {
            options = options.tolerance(tolerance);
        }
        if let Some(timeout) = self.timeout {
            options = options.timeout(timeout);
        }
        options
    }

    pub fn threads(&self) -> usize {
        match self.threads {
            None | Some(0) => std::thread::available_parallelism().map_or(1, usize::from),
            Some(threads) => threads,
        }
    }
}

fn parse_tolerance(text: &str) -> Result<f64, &'static str> {
    let tolerance = text.parse().ok().filter(|tolerance| (0.0..1.0).contains(tolerance));
    tolerance.ok_or("expected a number from 0 to below 1, such as 1e-9")
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let timeout = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    timeout.ok_or("expected a number of seconds, such as 10 or 0.5")
}

fn parse_size(text: &str) -> Result<usize, &'static str> {
    if text == "unlimited" {
        return Ok(usize::MAX);
    }
    let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let power = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(1),
        "M" | "MB" | "MIB" => Some(2),
        "G" | "GB" | "GIB" => Some(3),
        "T" | "TB" | "TIB" => Some(4),
        _ => None,
    };
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number >= 0.0 => Ok((number * 1024f64.powi(power)) as usize),
        _ => Err("expected a size such as 500M or 2G, or `unlimited`"),
    }
}
