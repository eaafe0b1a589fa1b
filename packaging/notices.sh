#!/bin/bash
# Prints the licences and notices of the crates that are linked into the binaries. `make notices` stores them.
set -euo pipefail
export LC_ALL=C
cargo=${CARGO:-cargo}
targets=(--target={x86_64-unknown-linux-gnu,x86_64-pc-windows-msvc,aarch64-apple-darwin})

# Usage: crates_of PACKAGE
crates_of() {
    "$cargo" tree --locked --color never --package "$1" "${targets[@]}" --edges normal,no-proc-macro --prefix none --format '{p}: {l}' |
        sed -e '/^cyclemean/d' -e '/^$/d' -e 's/ (\*)$//' | sort -u
}

library=$(crates_of cyclemean)
command=$(crates_of cyclemean-cli | comm -13 <(echo "$library") -)
python=$(crates_of cyclemean-python | comm -13 <(echo "$library") -)
cat <<END
Third-party notices for cyclemean, generated from Cargo.lock by \`make notices\`.

Every binary holds parts of Rust's standard library (MIT OR Apache-2.0, copyright The Rust Project Contributors),
and of these crates:

$library

The command also holds:

$command

The Python package also holds:

$python

Their licence and notice files follow. Each text stands once, under the crates that ship it.
END

manifests=$("$cargo" metadata --locked --format-version 1 | grep -o '"manifest_path":"[^"]*"' | cut -d '"' -f 4)
printf '%s\n' "$library" "$command" "$python" | sort -u | while read -r name version _; do
    version=${version#v}
    manifest=$(grep -m 1 -F -e "/$name-${version%:}/Cargo.toml" -e "/vendor/$name/Cargo.toml" <<<"$manifests")
    find "${manifest%/*}" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copy*' -o -iname 'notice*' \) | sort |
        while read -r file; do printf '%s\t%s\t%s\n' "$(tr -d '[:space:]' <"$file" | cksum)" "$name" "$file"; done
done | awk -F '\t' '
    !($1 in file) { order[++count] = $1; file[$1] = $3 }
    !seen[$1, $2]++ { names[$1] = names[$1] " " $2 }
    END {
        for (at = 1; at <= count; at++) {
            printf "\n========%s\n\n", names[order[at]]
            while ((getline line <file[order[at]]) > 0) { sub(/[ \t\r]+$/, "", line); print line }
        }
    }'
