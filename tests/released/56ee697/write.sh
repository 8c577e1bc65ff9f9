#!/usr/bin/env bash
# Usage: write.sh PREFIX   Has commit 56ee697, installed under PREFIX, write its files into this folder.
set -euo pipefail
prefix=$(readlink -f "$1")
files=$(dirname "$(readlink -f "$0")")
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cp -r "$files"/{plugin,solvers.json,stand-ins.json} "$work"
cp "$files"/../../samples/release.csv "$work/plugin"
cd "$work"

# A short run is inconclusive, and the coarse release may fail.
spherebench() { "$prefix/bin/spherebench" "$@" >/dev/null || [[ $? == [14] ]]; }

spherebench run --suite stand-ins.json --threads 1 --out stand-ins
spherebench bless stand-ins --to settled.json
spherebench run --suite stand-ins.json --threads 1 --duration 5 --out brief
spherebench bless brief --to brief.json
spherebench run --suite solvers.json --threads 1 --out whole
spherebench bless whole --to short.json
spherebench run --suite solvers.json --threads 1 --duration 2 --out solvers

# What no command reads again is left out, and so is what names this machine.
machine=$(sed -n 's|.*"machine": "\(.*\)",|\1|p' solvers/report.json)
rm -r solvers/{report.html,plots} solvers/*/{paraview-*,*.xdmf}
find solvers stand-ins \( -name '*.json' -o -name 'report.*' \) -exec sed -i -e "s|$prefix|/opt/spherebench|g" \
    -e "s|$work|/home/user|g" -e 's|"host": ".*"|"host": "node1"|' -e "s|$machine|x86-64, Linux|" {} +
tar --sort=name --owner=0 --group=0 --numeric-owner -cJf "$files/runs.tar.xz" solvers stand-ins
cp settled.json brief.json short.json "$files"
