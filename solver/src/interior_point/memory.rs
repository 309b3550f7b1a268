//! How much memory the system could give.

use std::fs::read_to_string;

/// The bytes that this process could still take without swapping, within its container's limit too. `None` if the system
/// does not say, as only Linux does here.
pub fn available_memory() -> Option<u64> {
    let free = field(&read_to_string("/proc/meminfo").ok()?, "MemAvailable:")?.saturating_mul(1024);
    let in_container = |limit: &str, statistics: &str, used: &str| {
        let limit: u64 = read_to_string(limit).ok()?.trim().parse().ok()?;
        Some(limit.saturating_sub(field(&read_to_string(statistics).ok()?, used)?))
    };
    // Control groups of version 2, and of version 1. Cached files are left out, as they would make way.
    let groups = [
        in_container("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory.stat", "anon"),
        in_container(
            "/sys/fs/cgroup/memory/memory.limit_in_bytes",
            "/sys/fs/cgroup/memory/memory.stat",
            "total_rss",
        ),
    ];
    groups.into_iter().flatten().chain([free]).min()
}

fn field(text: &str, name: &str) -> Option<u64> {
    let mut lines = text.lines().map(str::split_whitespace);
    lines.find_map(|mut words| words.next().filter(|&word| word == name).and(words.next()))?.parse().ok()
}
