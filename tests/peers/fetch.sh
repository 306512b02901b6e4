#!/bin/sh
# SPDX-License-Identifier: MIT
# fetch.sh FOLDER: puts OLA's programs and npm's sacn package there.
set -eu
"$(dirname "$0")/../../tools/install-packages" iproute2 libola1 strace util-linux
mkdir -p "$1"
cd "$1"

# Only unpacked, because installing it would start olad on this machine's own network.
rm -f ola_*.deb
apt-get -qq -o APT::Sandbox::User="$(id -un)" download ola
dpkg-deb --extract ola_*.deb ola

npm install --prefix . --no-save --no-package-lock --ignore-scripts --no-audit --no-fund sacn@4.6.2
