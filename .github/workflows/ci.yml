name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - name: Use the compiler that the baseline's instruction counts are for
        id: compiler
        run: |
          version=$(jq -r '.machine.rustc | split(" ")[1]' datasets/baseline.json)
          rustup toolchain install "$version" --profile minimal --component clippy,rustfmt
          rustup default "$version"
          echo "version=$version" >> "$GITHUB_OUTPUT"
      - name: Cache cargo's crates and builds
        uses: actions/cache@v5
        with:
          # Not all of target/: an earlier run's gate summary must not pass for this one's.
          path: |
            ~/.cargo/registry/index
            ~/.cargo/registry/cache
            target/debug
            target/release
          key: cargo-${{ runner.os }}-${{ steps.compiler.outputs.version }}-${{ hashFiles('Cargo.lock', 'Cargo.toml') }}
          restore-keys: cargo-${{ runner.os }}-${{ steps.compiler.outputs.version }}-
      - name: Restore the downloads
        id: downloads
        uses: actions/cache/restore@v5
        with:
          path: datasets/downloads
          key: datasets-${{ hashFiles('datasets/manifest.tsv') }}
          restore-keys: datasets-
      - run: cargo harness download netlib infeasible small
      - name: Save the downloads now, so that a failing check does not lose them
        if: steps.downloads.outputs.cache-hit != 'true'
        uses: actions/cache/save@v5
        with:
          path: datasets/downloads
          key: ${{ steps.downloads.outputs.cache-primary-key }}
      - name: Install the peers, whose driver the tests check
        run: scripts/install-peers.sh
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: ci/all.sh
      - name: Post the gate's summary
        if: ${{ !cancelled() && hashFiles('target/gate/summary.md') != '' }}
        run: cat target/gate/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: gate-results
          path: target/gate/
