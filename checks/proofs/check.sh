#!/bin/sh
# Checks the Coq proofs in a folder (this one by default). `make prove` runs it.
# It builds in a temporary folder, so it leaves nothing behind.
set -eu

fail() {
    echo "$1" >&2
    exit "${2:-1}"
}

command -v coqc >/dev/null || fail "The proofs need Coq 8.16. Install it, then run this again:
  Debian 12:  sudo apt-get install coq
  elsewhere:  opam install coq.8.16.1" 2

build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT
trap 'exit 130' HUP INT TERM
cp "${1:-$(dirname "$0")}"/*.v "$build"
cd "$build"

# `Print Assumptions`, below, sees only what the theorems use. This also finds what they do not.
if grep -nwE 'Admitted|admit|Axioms?|Parameters?|Conjectures?' ./*.v >&2; then
    fail "not proved: the lines above assume something"
fi

files=$(coqdep -sort -Q . ExactSSG ./*.v)
for file in $files; do
    coqc -q -noglob -Q . ExactSSG "$file" || fail "not proved: Coq rejects ${file#./}"
done

# Each statement X needs a theorem X_proved. Naming the file keeps a later X from standing in.
statements=$(sed -n 's/^Definition \([A-Za-z0-9_]*\) : Prop.*/\1/p' Statements.v)
[ -n "$statements" ] || fail "not proved: Statements.v states nothing"
{
    echo "From ExactSSG Require Examples. Module All. Import Examples."
    echo "Definition everything := (I"
    for name in $statements; do echo ", (${name}_proved : ExactSSG.Statements.$name)"; done
    sed -n 's/^Example \([A-Za-z0-9_]*\).*/, \1/p' Examples.v
    echo "). End All. Print Assumptions All.everything."
} >Everything.v
coqc -q -noglob -Q . ExactSSG Everything.v >assumptions || fail "not proved: a statement has no theorem"

# The standard library builds the real numbers on the first three. The last is excluded middle.
cat >allowed <<END
Axioms:
ClassicalDedekindReals.sig_forall_dec
ClassicalDedekindReals.sig_not_dec
FunctionalExtensionality.functional_extensionality_dep
Classical_Prop.classic
END
if grep -v '^ \|^Closed under the global context$' assumptions | cut -d' ' -f1 | grep -vxFf allowed >&2; then
    fail "not proved: the theorems assume the above, which is not in Coq's standard library"
fi

for name in $statements; do echo "proved  $name"; done
echo "Nothing is admitted, and the only axioms are those of Coq's standard library."
