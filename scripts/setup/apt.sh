# shellcheck shell=bash
# Debian's packages, which scripts/packages/NAME.txt lists.

: "${root:?}"

# Asks for a password only of a user whom sudo knows.
can_use_apt() {
    has apt-get || return 1
    [ "$(id -u)" -ne 0 ] || return 0
    has sudo || return 1
    sudo -n true 2>/dev/null || { [[ $(LC_ALL=C sudo -nv 2>&1) == *'password is required'* ]] && sudo -v; }
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# Prints the packages of the named lists that are not installed.
missing_packages() {
    local name wanted installed package
    for name in "$@"; do
        mapfile -t wanted <"$root/scripts/packages/$name.txt"
        installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "${wanted[@]}" 2>/dev/null || true)
        for package in "${wanted[@]}"; do
            [[ $'\n'$installed$'\n' == *$'\n'"$package installed"$'\n'* ]] || echo "$package"
        done
    done
}

update_package_lists() {
    [ -n "${lists_updated:-}" ] || logged as_root apt-get update -qq || say "apt-get update failed; trying the old lists"
    lists_updated=1
}

# Usage: apt_install PACKAGE...   Never removes one.
apt_install() {
    [ $# -gt 0 ] || return 0
    if [ $# -gt 3 ]; then say "Installing $# packages with apt"; else say "Installing $* with apt"; fi
    update_package_lists
    logged as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-remove --no-install-recommends \
        -o DPkg::Lock::Timeout=300 "$@"
}
