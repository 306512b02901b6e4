#!/bin/sh
# SPDX-License-Identifier: MIT
# vendor.sh NODE_MODULES FOLDER: writes the third-party files of web/vendor from npm's packages.
set -eu
from=$1
to=$2

# copy NAME FILE TYPES: a browser finds no bare module name without an import map, which the
# content security policy forbids. The .d.ts file leads tsc to the package's own types.
copy() {
	sed -e 's|from"preact"|from"./preact.js"|' -e '/^\/\/# sourceMappingURL/d' "$from/$2" >"$to/$1.js"
	echo "export $3;" >"$to/$1.d.ts"
}

mkdir -p "$to"
copy preact preact/dist/preact.module.js "* from 'preact'"
copy hooks preact/hooks/dist/hooks.module.js "* from 'preact/hooks'"
copy htm htm/dist/htm.module.js "{ default } from 'htm'"
for package in htm preact; do
	version=$(sed -n 's/^[[:space:]]*"version": "\(.*\)",$/\1/p' "$from/$package/package.json")
	printf '%s %s\n\n' "$package" "$version" | cat - "$from/$package/LICENSE" >"$to/LICENSE.$package"
done
