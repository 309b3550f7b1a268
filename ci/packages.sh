# Functions for scripts that install what they need. Source this file.

# Installs a Debian package.
system_package() {
    local as_root=()
    [ "$(id -u)" -eq 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$1"
}

# Makes a Python environment in the given folder, unless one is there.
python_environment() {
    [ -x "$1/bin/pip" ] && return
    python3 -c 'import ensurepip' 2>/dev/null || system_package python3-venv
    python3 -m venv "$1"
}
