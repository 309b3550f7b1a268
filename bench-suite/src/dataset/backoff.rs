//! How long to leave a busy server alone.

use std::time::{Duration, SystemTime};

use ureq::http::header::{DATE, RETRY_AFTER};
use ureq::http::{HeaderMap, StatusCode};

/// The pause after a first refusal. It doubles with each further one.
const FIRST_PAUSE: Duration = Duration::from_secs(1);

/// Pauses for one file. Six add up to 63 s, which outlasts a limit on requests per minute.
const MOST_PAUSES: u32 = 6;

/// Rather than sit through a longer pause, the user is told to come back.
const LONGEST_PAUSE: Duration = Duration::from_secs(300);

/// A server's answer that it will not serve now, but may later.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the server answered {status}{}", asked_wait.map(describe_wait).unwrap_or_default())]
pub struct Busy {
    status: StatusCode,
    asked_wait: Option<Duration>,
}

fn describe_wait(wait: Duration) -> String {
    format!(" and asks to wait {} s", wait.as_secs())
}

impl Busy {
    /// The refusal in a response, if it is one.
    pub(super) fn of(status: StatusCode, headers: &HeaderMap) -> Option<Self> {
        matches!(status, StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE)
            .then(|| Self { status, asked_wait: asked_wait(headers) })
    }

    /// The pause before the next request, after `earlier_pauses` for this file. `None` means to give up.
    pub(super) fn pause(self, earlier_pauses: u32) -> Option<Duration> {
        (earlier_pauses < MOST_PAUSES)
            .then(|| (FIRST_PAUSE * (1 << earlier_pauses)).max(self.asked_wait.unwrap_or_default()))
            .filter(|&pause| pause <= LONGEST_PAUSE)
    }
}

/// `Retry-After`, which is a number of seconds or a date.
fn asked_wait(headers: &HeaderMap) -> Option<Duration> {
    let text = |name| Some(headers.get(name)?.to_str().ok()?.trim());
    let date = |name| httpdate::parse_http_date(text(name)?).ok();
    if let Ok(seconds) = text(RETRY_AFTER)?.parse() {
        return Some(Duration::from_secs(seconds));
    }
    // The date is by the server's clock, which need not agree with this one.
    date(RETRY_AFTER)?.duration_since(date(DATE).unwrap_or_else(SystemTime::now)).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The seconds of every pause, if the server always answers with this `Retry-After`.
    fn pauses(retry_after: Option<&str>) -> Vec<u64> {
        let headers = retry_after.iter().map(|text| (RETRY_AFTER, text.parse().unwrap())).collect();
        let busy = Busy::of(StatusCode::TOO_MANY_REQUESTS, &headers).unwrap();
        (0..).map_while(|earlier| busy.pause(earlier)).map(|pause| pause.as_secs()).collect()
    }

    #[test]
    fn pauses_double_unless_the_server_asks_for_more() {
        for unhelpful in [None, Some("0"), Some("soon"), Some("-5"), Some("Sun, 06 Nov 1994 08:49:37 GMT")] {
            assert_eq!(pauses(unhelpful), [1, 2, 4, 8, 16, 32], "{unhelpful:?}");
        }
        assert_eq!(pauses(Some("10")), [10, 10, 10, 10, 16, 32]);
        assert_eq!(pauses(Some("300")), [300; 6]);
    }

    #[test]
    fn a_wait_beyond_the_cap_is_not_begun() {
        for long in ["301", "18446744073709551615", "Fri, 31 Dec 9999 23:59:59 GMT"] {
            assert!(pauses(Some(long)).is_empty(), "{long}");
        }
    }
}
