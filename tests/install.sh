#!/usr/bin/env bash
# Usage: install.sh BUILD HAS_WINDOW. Installs into a scratch folder, and uses what arrives there.
set -uo pipefail
build=$1 has_window=$2
id=io.github.quasipeak.Quasipeak
source_dir=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/..
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
meson install -C "$build" --no-rebuild --quiet --destdir "$stage" || exit
n_checks=0 n_failures=0

check() {
    n_checks=$((n_checks + 1))
    "$@" || { echo "Failed: ${*:1:4}" && n_failures=$((n_failures + 1)); }
}

installed() {
    find "$stage" -path "*/$1" ! -type d | grep .
}

is_installed() {
    installed "$1" >/dev/null
}

# What Tab offers at the end of this line, a word to a line.
completions() (
    set +u
    # shellcheck source=/dev/null
    source /usr/share/bash-completion/bash_completion
    # shellcheck source=/dev/null
    source "$(installed completions/quasipeak-cli)"
    COMP_LINE=$1 COMP_POINT=${#1}
    read -ra COMP_WORDS <<<"${1//=/ = }"
    [[ $1 != *' ' ]] || COMP_WORDS+=('')
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    _quasipeak "${COMP_WORDS[0]}" 2>/dev/null
    printf '%s\n' "${COMPREPLY[@]}"
)

offers() {
    [[ $(completions "$1" | sort | xargs) == "$2" ]]
}

page_has() {
    local page
    page=$(groff -k -man -Tutf8 -P-cbou -ww -rLL=200n "$(installed "man1/$1.1")" 2>&1) &&
        [[ $page != *warning:* ]] && grep -qE "^ +$2( |=|$)" <<<"$page"
}

PATH=$(dirname "$(installed bin/quasipeak-cli)"):$PATH
check is_installed quasipeak/plans/converter.plan
check is_installed systemd/user/quasipeak-monitor.service
check is_installed doc/quasipeak/reference/cli.md
for term in meter --type true-peak glits calibrate thdn band-edge converter; do
    check page_has quasipeak-cli "$term"
done

check offers 'quasipeak-cli ge' generate
check offers 'quasipeak-cli meter --ty' --type
check offers 'quasipeak-cli meter --type bbc,no' 'bbc,noise bbc,noise-flat bbc,nordic'
check offers 'quasipeak-cli meter --type=k' 'k12 k14 k20'
check offers 'quasipeak-cli meter --duration ' ''
check offers 'quasipeak-cli meter --alignment s' smpte
check offers 'quasipeak-cli flutter --through t' 'tape-deck turntable'
check offers 'quasipeak-cli generate --jack gl' glits
check offers 'quasipeak-cli generate --bits 2' '20 24'
check offers 'quasipeak-cli generate --preset 468-5' '468-50ms 468-5ms'
check offers 'quasipeak-cli analyse --weighting ' '468 a ccir-rms none'
check offers 'quasipeak-cli monitor --alarms over,s' over,silence
check offers 'quasipeak-cli monitor --type v' 'vu vu-french'
check offers 'quasipeak-cli calibrate fo' forget
check offers 'quasipeak-cli test imd' 'imd-close imd-spread'
check offers 'quasipeak-cli test --plan ci' circuit
check offers 'quasipeak-cli test --set band' band-edge=

if $has_window; then
    for file in bin/quasipeak completions/quasipeak "applications/$id.desktop" "apps/$id.svg" \
        "apps/$id-symbolic.svg" "metainfo/$id.metainfo.xml" "schemas/$id.gschema.xml"; do
        check is_installed "$file"
    done
    check page_has quasipeak --demo
    check offers 'quasipeak --de' '--demo --demo-if-no-server'
fi

while read -r language; do
    check is_installed "$language/LC_MESSAGES/quasipeak.mo"
done < <(grep -v '^#' "$source_dir/po/LINGUAS")

echo "Checks: $n_checks, Failures: $n_failures, Errors: 0"
((n_failures == 0))
