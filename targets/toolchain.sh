# shellcheck shell=bash
# Shared by `setup` and `run`: the table of cores, and the two ways to get `core` for a target.

# Prints the rows of `cores`.
cores() {
    grep -Ev '^(#|$)' cores
}

# Does the toolchain on PATH come with a built `core` for the target $1?
has_prebuilt_core() {
    compgen -G "$(rustc --print target-libdir --target "$1" 2>/dev/null)/libcore-*.rlib" >/dev/null
}

# Debian's Rust, with the source from which it can build `core` for any target.
debian_rust=(rustc-web cargo-web rust-web-src rust-web-clippy)

is_installed() {
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

has_debian_rust() {
    local package
    for package in "${debian_rust[@]}"; do
        is_installed "$package" || return 1
    done
}

# cargo_for TARGET SUBCOMMAND [ARGUMENT...]
cargo_for() {
    local target=$1 subcommand=$2
    shift 2
    if has_prebuilt_core "$target"; then
        cargo "$subcommand" --target "$target" "$@"
        return
    fi
    if ! has_debian_rust; then
        echo "no toolchain for $target: run targets/setup" >&2
        return 1
    fi
    # Full paths, because rustup's programs come first on PATH and in cargo's search for subcommands.
    local cargo=/usr/bin/cargo linker_folder
    [[ $subcommand != clippy ]] || cargo=/usr/bin/cargo-clippy
    # Debian's Rust has no `rust-lld`, so rustup's is borrowed.
    linker_folder=$(dirname "$(rustc --print target-libdir)")/bin
    PATH=$PATH:$linker_folder CARGO=/usr/bin/cargo RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 \
        "$cargo" "$subcommand" -Zbuild-std=core --target "$target" "$@"
}
