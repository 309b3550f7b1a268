//! Fetches public instances, resuming broken transfers and checking each one's SHA-256.

use std::fs::{self, OpenOptions};
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;
use indicatif::ProgressBar;
use sha2::{Digest, Sha256};
use ureq::http::StatusCode;

use super::backoff::Busy;
use super::manifest::PublicEntry;
use crate::files::write_whole;

/// Transfers tried for one instance. Each goes on from where the last broke off. A busy server's
/// refusal is not one of them.
const ATTEMPTS: usize = 3;

/// A transfer that takes longer is broken off, and counts as an attempt.
const TRANSFER_LIMIT: Duration = Duration::from_secs(600);
const CONNECT_LIMIT: Duration = Duration::from_secs(20);

/// What [`fetch`] had to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fetched {
    /// Nothing: a sound copy was there.
    Kept,
    /// It downloaded the instance.
    Downloaded,
}

/// Makes sure that `data` has a sound copy of `entry`. `progress` is advanced by the bytes received.
///
/// `pausing` is told of each wait for a busy server. If the server stays busy, the error is a [`Busy`].
pub fn fetch(
    entry: &PublicEntry,
    data: &Path,
    progress: &ProgressBar,
    pausing: impl Fn(Busy, Duration),
) -> Result<Fetched> {
    let target = entry.path_in(data);
    if verify(&target, entry).is_ok() {
        return Ok(Fetched::Kept);
    }
    let folder = data.join(&entry.suite);
    fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let partial = target.with_extension("part");
    let attempt = || {
        transfer(&entry.source, &partial, progress)?;
        // A bad file must not be resumed.
        verify(&partial, entry).inspect_err(|_| _ = fs::remove_file(&partial))
    };
    retry(attempt, pausing).with_context(|| entry.source.clone())?;
    write_whole(&target, |file| {
        let mut packed = GzEncoder::new(file, Compression::fast());
        io::copy(&mut etalu::io::open_decompressed(&partial)?, &mut packed)?;
        Ok(packed.try_finish()?)
    })?;
    fs::remove_file(partial)?;
    Ok(Fetched::Downloaded)
}

fn retry(attempt: impl Fn() -> Result<()>, pausing: impl Fn(Busy, Duration)) -> Result<()> {
    let (mut failures, mut pauses) = (0, 0);
    while let Err(error) = attempt() {
        if let Some(&busy) = error.downcast_ref::<Busy>() {
            let pause = busy.pause(pauses).ok_or(error)?;
            pauses += 1;
            pausing(busy, pause);
            std::thread::sleep(pause);
        } else {
            failures += 1;
            ensure!(failures < ATTEMPTS, error);
        }
    }
    Ok(())
}

/// Appends to `partial` whatever it lacks.
fn transfer(address: &str, partial: &Path, progress: &ProgressBar) -> Result<()> {
    let held = fs::metadata(partial).map_or(0, |file| file.len());
    // This fails only if it has been done before.
    #[allow(
        deprecated,
        reason = "ring lacks post-quantum key exchange; the files are public, and checked by hash"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let request = ureq::get(address).config().http_status_as_error(false);
    let request = request.timeout_connect(Some(CONNECT_LIMIT)).timeout_global(Some(TRANSFER_LIMIT)).build();
    let response =
        if held > 0 { request.header("Range", format!("bytes={held}-")) } else { request }.call()?;
    let status = response.status();
    if status == StatusCode::RANGE_NOT_SATISFIABLE {
        return Ok(());
    }
    if let Some(busy) = Busy::of(status, response.headers()) {
        return Err(busy.into());
    }
    ensure!(status.is_success(), "the server answered {status}");
    let mut file = OpenOptions::new().create(true).append(true).open(partial)?;
    if status != StatusCode::PARTIAL_CONTENT {
        file.set_len(0)?;
    }
    io::copy(&mut progress.wrap_read(response.into_body().into_reader()), &mut file)
        .context("the transfer broke off")?;
    Ok(())
}

fn verify(path: &Path, entry: &PublicEntry) -> Result<()> {
    let (mut text, mut hasher, mut buffer) =
        (etalu::io::open_decompressed(path)?, Sha256::new(), vec![0; 1 << 16]);
    while let count @ 1.. = text.read(&mut buffer).context("the archive is broken")? {
        hasher.update(&buffer[..count]);
    }
    let found: String = hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
    ensure!(found.eq_ignore_ascii_case(&entry.sha256), "its SHA-256 is {found}, expected {}", entry.sha256);
    Ok(())
}
