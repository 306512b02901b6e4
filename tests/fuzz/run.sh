#!/bin/sh
# SPDX-License-Identifier: MIT
# run.sh SECONDS [NAME...]: runs the fuzzers tests/fuzz/NAME.c, all by default, from a build
# folder. Each starts from tests/fuzz/seeds/NAME/ and keeps what it learns in fuzz/corpus/NAME/.
set -eu
here=$(dirname "$(realpath "$0")")
seconds=$1
shift
if [ $# = 0 ]; then
	for file in "$here"/*.c; do set -- "$@" "$(basename "$file" .c)"; done
fi

mkdir -p fuzz
cd fuzz
[ -f Makefile ] || "$here/../../configure" --quiet CC=clang \
	CFLAGS="-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all"

for name; do
	make -s -j"$(nproc)" "tests/fuzz/$name-fuzzer"
	mkdir -p "corpus/$name"
	if ! "tests/fuzz/$name-fuzzer" -max_total_time="$seconds" -timeout=30 -artifact_prefix="$name-" \
		"corpus/$name" "$here/seeds/$name" 2>"$name.log"; then
		tail -n 60 "$name.log"
		exit 1
	fi
	echo "$name: $(tail -n 1 "$name.log")"
done
