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
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - name: Use the compiler that the baseline's instruction counts are for
        run: |
          version=$(jq -r '.machine.rustc | split(" ")[1]' datasets/baseline.json)
          rustup toolchain install "$version" --profile minimal --component clippy,rustfmt
          rustup default "$version"
      - uses: actions/cache@v4
        with:
          path: datasets/downloads
          key: datasets-${{ hashFiles('datasets/manifest.tsv') }}
      - run: cargo harness download netlib infeasible small
      - run: ci/all.sh
      - name: Post the gate's summary
        if: ${{ !cancelled() && hashFiles('target/gate/summary.md') != '' }}
        run: cat target/gate/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: gate-results
          path: target/gate/
