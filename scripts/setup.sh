# shellcheck shell=bash
# Finds or installs what is needed, and builds the project. Sourced by the other scripts; see docs/install.md.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
build=$(readlink -m "${SPHEREBENCH_BUILD_DIR:-$root/build}")
log=$build/set-up.log
# nproc would heed OMP_NUM_THREADS, which clusters often set to 1.
cores=${CMAKE_BUILD_PARALLEL_LEVEL:-$(env -u OMP_NUM_THREADS nproc)}

# shellcheck source=scripts/setup/log.sh
source "$root/scripts/setup/log.sh"
# shellcheck source=scripts/setup/apt.sh
source "$root/scripts/setup/apt.sh"
# shellcheck source=scripts/setup/conda.sh
source "$root/scripts/setup/conda.sh"

has() {
    command -v "$1" >/dev/null
}

# Whether the build tree's compiler is that of .deps/conda.
built_with_conda() {
    grep -qsF "=$conda_prefix/bin/" "$build/CMakeCache.txt"
}

# A failure leaves the tree's settings as they were, so that what could be built still can.
configure() {
    local cache=$build/CMakeCache.txt generator=()
    has cmake || { logged echo "CMake is not installed." && return 1; }
    if [ -f "$cache" ]; then
        cp "$cache" "$cache.before"
    else
        rm -rf "$cache.before" "$build/CMakeFiles"
        ! has ninja || generator=(-G Ninja)
    fi
    ! logged cmake -S "$root" -B "$build" "${generator[@]}" --log-level=WARNING "${options[@]}" || return 0
    if [ -f "$cache.before" ]; then mv "$cache.before" "$cache"; else rm -f "$cache"; fi
    return 1
}

# With the libraries that are there. Programs that only plots, tests or linters need are added where that is possible.
from_machine() {
    local missing
    configure || return 1
    mapfile -t missing < <(has gnuplot || echo gnuplot-nox; missing_packages "${tool_lists[@]}")
    if [ ${#missing[@]} -gt 0 ] && [ "$source" != machine ] && can_use_apt && ! apt_install "${missing[@]}"; then
        show_step
        say "Going on without ${missing[*]}"
    fi
    has gnuplot || say "There will be no plots until gnuplot is on PATH"
}

from_apt() {
    local missing
    can_use_apt || return 1
    mapfile -t missing < <(missing_packages build "${tool_lists[@]}")
    apt_install "${missing[@]}" || return 1
    # CMake may have to download Boost.
    update_package_lists
    configure
}

from_conda() {
    local name
    built_with_conda || conda_program >/dev/null || return 1
    use_conda_libraries
    for name in "${tool_lists[@]}"; do
        [ ! -f "$root/scripts/packages/conda/$name.txt" ] || use_conda_tools "$name" ||
            say "That failed, so what needs those packages is left out"
    done
    # Another compiler starts afresh.
    built_with_conda || rm -f "$build/CMakeCache.txt"
    configure || fail_step "CMake failed."
}

say_what_to_install() {
    local missing
    mapfile -t missing < <(missing_packages build "${tool_lists[@]}")
    show_step
    die "this machine lacks what the build needs, as shown above. Do one of these, and try again:
  - Put micromamba, mamba or conda on PATH. The rest then goes into $root/.deps, without root.
  - Load or install GCC 12 or Clang 14, CMake 3.21, and the libraries that environment.yml lists.
    Name their prefixes in CMAKE_PREFIX_PATH.
  - On Debian 12 or later, have an administrator run: apt-get update && apt-get install ${missing[*]}"
}

# Configures the build tree, with the first source of packages that serves.
provide() {
    local source=${SPHEREBENCH_PACKAGES:-}
    : >"$log"
    [ -f "$build/CMakeCache.txt" ] || say "Looking for a compiler and the libraries"
    [ -n "$source" ] || ! built_with_conda || source=conda
    case $source in
    '') from_machine || from_apt || from_conda ;;
    machine) from_machine ;;
    apt) from_apt ;;
    conda) from_conda ;;
    *) die "SPHEREBENCH_PACKAGES is \"$source\". Give machine, apt or conda" ;;
    esac || say_what_to_install
}

# Usage: prepare "PACKAGE LISTS" "TARGETS" [CMAKE OPTION]...
# Writes to stderr alone, and nothing when all is up to date. Commands that start together take turns.
prepare() {
    local tool_lists targets options=("${@:3}") needs
    read -ra tool_lists <<<"${1#build}"
    read -ra targets <<<"$2"
    needs=$(cat "$root/scripts/packages/build.txt" "$root/environment.yml" | cksum)${SPHEREBENCH_PACKAGES:-}
    mkdir -p "$build" || die "cannot create $build; set SPHEREBENCH_BUILD_DIR to a folder that you can write"
    {
        # Some cluster file systems have no locks.
        flock 9 2>/dev/null || true
        touch "$log"
        if [ "$1" != build ] || [ $# -gt 2 ] || [ ! -f "$build/CMakeCache.txt" ] ||
            [ "$(cat "$build/.provided" 2>/dev/null)" != "$needs" ]; then
            provide
            echo "$needs" >"$build/.provided"
        elif built_with_conda; then
            use_conda_libraries
        fi
        begin_step
        if ! NINJA_STATUS='[%f/%t] ' cmake --build "$build" --parallel "$cores" --target "${targets[@]}" 2>&1 |
            draw_progress; then
            rm -f "$build/.provided"
            built_with_conda || local hint=" If this machine's libraries do not fit, set SPHEREBENCH_PACKAGES=conda."
            fail_step "the build failed.${hint:-}"
        fi
        show_warnings
    } >&2 9>"$build/.lock"
}
