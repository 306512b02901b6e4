#!/bin/sh
# SPDX-License-Identifier: MIT
# embed.sh PATH...: prints the C source of daemon/asset.h's table. Folders are passed over.
set -eu

echo '#include "daemon/asset.h"'
index=0
rows=
for path; do
	[ -f "$path" ] || continue
	echo "static const unsigned char file${index}[] = {"
	od -An -v -tu1 "$path" | sed 's/[0-9][0-9]*/&,/g'
	echo '0 };'
	rows="$rows{ \"$path\", file$index, sizeof(file$index) - 1 },"
	index=$((index + 1))
done
echo "const struct asset assets[] = { $rows { 0 } };"
