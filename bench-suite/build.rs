//! Records the compiler's version, on which instruction counts depend.

use std::process::Command;

fn main() -> std::io::Result<()> {
    let version =
        Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into())).arg("--version").output()?;
    println!("cargo::rustc-env=RUSTC_VERSION={}", String::from_utf8_lossy(&version.stdout).trim());
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
