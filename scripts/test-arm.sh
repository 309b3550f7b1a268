#!/usr/bin/env bash
# Runs the unit tests and some solves on 64-bit ARM, under qemu-user. docs/benchmarking.md lists the packages.
# Arguments replace the models to solve, as for the harness's `run`: `scripts/test-arm.sh netlib --only afiro`.
set -euo pipefail
cd "$(dirname "$0")/.."

target=aarch64-unknown-linux-gnu
work=target/arm
etalu=$work/$target/debug/etalu

fail() {
    echo "error: $1" >&2
    exit 1
}

# The usual compiler if it has ARM's standard library, and otherwise Debian's.
arm_compiler() {
    for compiler in "${RUSTC:-rustc}" /usr/bin/rustc; do
        if [ -d "$("$compiler" --print target-libdir --target "$target" 2>/dev/null)" ]; then
            echo "$compiler"
            return
        fi
    done
    fail "no compiler has the standard library for $target; see docs/benchmarking.md"
}

# Static programs need no ARM loader, and v0 symbols name each kernel in qemu's trace.
arm_cargo() {
    RUSTC=$compiler \
        CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
        CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64 \
        CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUSTFLAGS="-C target-feature=+crt-static -C symbol-mangling-version=v0" \
        cargo "$@" --locked --package etalu --target "$target" --target-dir "$work"
}

# The harness only makes models and judges answers here, so a debug build will do.
harness() {
    cargo run --locked --package etalu-bench -- "$@"
}

# Solves with `--simd $1`, and prints two counts of the code that ran: blocks of the kernels' scalar
# twins, and instructions on two-lane registers in the kernels.
trace_kernels() {
    qemu-aarch64 -d in_asm -D "$work/trace" "$etalu" solve "$work/traced.mps" --threads 1 --simd "$1" &>/dev/null
    awk '/^IN:/ { in_kernel = /5etalu4simd/; twins += /6Kernel6scalar/ }
         in_kernel && /\.2d/ { vectors++ }
         END { print twins + 0, vectors + 0 }' "$work/trace"
}

for tool in aarch64-linux-gnu-gcc qemu-aarch64 jq; do
    command -v "$tool" >/dev/null || fail "$tool is not installed; see docs/benchmarking.md"
done
compiler=$(arm_compiler)

arm_cargo test --lib
arm_cargo build --bin etalu

# Had NEON gone undetected, the kernel tests would have passed by comparing each scalar twin with itself.
harness generate qap 5 --output "$work/traced.mps"
read -r twins vectors < <(trace_kernels auto)
read -r twins_when_off _ < <(trace_kernels off)
echo "Kernels: $vectors NEON instructions and $twins scalar blocks; $twins_when_off scalar blocks with --simd off"
((twins_when_off > 0)) || fail "the trace does not show the scalar twins even where they must run"
((twins == 0 && vectors > 0)) || fail "the NEON kernels are not the ones that run"

if [ $# -eq 0 ]; then
    set -- generated --only "$(awk '$1 ~ /-small$/ { print $1 }' datasets/generated.tsv | paste -sd,)"
fi
solve="qemu-aarch64 $etalu solve {model} --json --time-limit {limit}"
harness run "$@" --config none --output "$work/results.json" --overwrite \
    --external "neon=$solve --threads 1" \
    --external "scalar=$solve --threads 1 --simd off" \
    --external "neon-primal=$solve --threads 1 --algorithm primal" \
    --external "neon-two-threads=$solve --threads 2"
# The harness's exit status speaks only for its own build of etalu.
jq --exit-status '.records | length > 0 and all(.verdict == "right")' "$work/results.json" >/dev/null ||
    fail "not every answer on ARM agrees with a reference"
echo "ARM passes."
