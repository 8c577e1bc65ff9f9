#!/usr/bin/env bash
# Usage: write.sh PREFIX   Has commit 621d59f, installed under PREFIX, write its files into this folder.
set -euo pipefail
prefix=$(readlink -f "$1")
files=$(dirname "$(readlink -f "$0")")
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cp "$files"/{fall.awk,plain.json,imported.json,tolerance.json,solvers.json} "$files"/../../samples/{B,C}.csv "$work"
grep -v '"baseline"' "$files/stand-ins.json" >"$work/stand-ins.json"
cd "$work"

# A short run is inconclusive.
spherebench() { "$prefix/bin/spherebench" "$@" >/dev/null || [ $? -eq 4 ]; }

spherebench run --suite stand-ins.json --threads 1 --out stand-ins
spherebench bless stand-ins --to settled.json
for case in B C; do
    spherebench check "$case.csv" --case "$case" --out "$case"
    spherebench bless "$case" --to "settled-$case.json"
done
spherebench run --suite solvers.json --threads 1 --out whole
spherebench bless whole --to short.json
spherebench run --suite solvers.json --threads 1 --duration 2 --out solvers

# What no command reads again is left out, and so is what names this machine.
machine=$(sed -n 's|.*"machine": "\(.*\)",|\1|p' C/report.json)
rm -r {solvers,stand-ins}/{report.html,plots} solvers/*/{paraview-*,*.xdmf}
find solvers stand-ins C \( -name '*.json' -o -name report.md \) -exec sed -i -e "s|$prefix|/opt/spherebench|g" -e "s|$work|/home/user|g" \
    -e 's|"host": ".*"|"host": "node1"|' -e "s|$machine|x86-64, Linux|" {} +
tar --sort=name --owner=0 --group=0 --numeric-owner -cJf "$files/runs.tar.xz" solvers stand-ins
cp settled*.json short.json C/report.json "$files"
