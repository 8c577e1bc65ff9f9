# shellcheck shell=bash
# conda-forge's packages, in environments under .deps: those of environment.yml in .deps/conda, and those of
# scripts/packages/conda/NAME.txt in .deps/conda-NAME, where their versions cannot hold back the libraries.

conda_prefix=${root:?}/.deps/conda

conda_program() {
    type -P micromamba || type -P mamba || type -P conda
}

# Usage: conda_install PREFIX PACKAGE...   Does nothing if these are what it last installed there.
conda_install() {
    local prefix=$1 program verb=create
    shift
    # An environment holds its own path, so one that was moved is made anew.
    local record=$prefix/.installed wanted="$prefix: $*"
    [ "$(cat "$record" 2>/dev/null)" != "$wanted" ] || return 0
    program=$(conda_program) || die "$prefix needs micromamba, mamba or conda on PATH"
    if [[ $(cat "$record" 2>/dev/null) == "$prefix: "* ]]; then verb=install; else rm -rf "$prefix"; fi
    say "Installing conda-forge's packages into ${prefix#"$root/"} with ${program##*/}"
    logged "$program" "$verb" --yes --prefix "$prefix" --override-channels --channel conda-forge "$@" &&
        echo "$wanted" >"$record"
}

# Installs the compiler and the libraries, and makes them the ones that CMake finds.
use_conda_libraries() {
    local packages variable
    mapfile -t packages < <(sed -n '/^dependencies:/,$s/^  - //p' "$root/environment.yml")
    conda_install "$conda_prefix" "${packages[@]}" || fail_step "conda-forge's packages could not be installed."
    # Loaded modules would mix their libraries in.
    for variable in CPATH {C,CPLUS}_INCLUDE_PATH {,LD_}LIBRARY_PATH {C,CXX,CPP,LD}FLAGS CMAKE_PREFIX_PATH \
        {BOOST,Boost,HDF5}_{ROOT,DIR}; do
        unset "$variable"
    done
    export PATH=$conda_prefix/bin:$PATH CC=$conda_prefix/bin/gcc CXX=$conda_prefix/bin/g++ HDF5_ROOT=$conda_prefix
    # For scripts/spherebench, whose solvers must still find the user's own Python and compilers.
    mkdir -p "$conda_prefix/plotting"
    [ -L "$conda_prefix/plotting/gnuplot" ] || ln -s ../bin/gnuplot "$conda_prefix/plotting/gnuplot"
}

# Installs the programs of one list, and puts them on PATH behind the compiler.
use_conda_tools() {
    local packages prefix=$conda_prefix-$1
    mapfile -t packages <"$root/scripts/packages/conda/$1.txt"
    conda_install "$prefix" "${packages[@]}" || return 1
    PATH=$conda_prefix/bin:$prefix/bin:${PATH#"$conda_prefix/bin:"}
    [ "$1" != test ] || export SPHEREBENCH_PYTHON=$prefix/bin/python3
}
