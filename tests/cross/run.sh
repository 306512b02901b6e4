#!/bin/bash
# SPDX-License-Identifier: MIT
# Builds libledsign for arm64 and armhf in the current folder, and tests the NEON code under QEMU.
set -euo pipefail
source=$(cd "$(dirname "$0")/../.." && pwd)

"$source/tools/install-packages" qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross \
	gcc-arm-linux-gnueabihf libc6-dev-armhf-cross

# libgpiod's header suits every architecture, and its symbols can wait until the library is loaded.
build_library() {
	local host=$1

	cp "$(pkg-config --variable=includedir libgpiod)/gpiod.h" .
	# Most of the time goes to starting libtool, which is quicker in a small shell.
	CONFIG_SHELL=/bin/sh "$source/configure" --quiet --host="$host" --disable-daemon --enable-werror \
		--without-{png,jpeg,gif,fonts,systemd} --disable-dependency-tracking \
		CC="$host-gcc" CFLAGS=-O2 LDFLAGS= PKG_CONFIG="$(command -v pkg-config)" \
		FILECMD=file MANIFEST_TOOL=: GPIOD_CFLAGS=-I. GPIOD_LIBS=" " >/dev/null
	MAKEFLAGS='' make -s >/dev/null
	"$host-nm" -D --undefined-only lib/.libs/libledsign.so >undefined
	if grep ' U ' undefined | grep -vE '@|gpiod_'; then
		echo "libledsign for $host lacks these symbols" >&2
		return 1
	fi
}

# check HOST QEMU CPU=METHOD...
check() {
	local host=$1 qemu=$2 cpu verdict
	shift 2

	rm -rf "$host"
	mkdir "$host"
	cd "$host"
	build_library "$host"
	"$host-gcc" -std=c11 -O2 -Wall -Werror -static -include autoconf.h -I"$source" \
		"$source"/{tests/{cross/vectors,unit/support/random},lib/pixel/{gather,color,frame}}.c \
		"$source/lib/chip/my9268/transpose.c" -lm -o vectors
	for cpu; do
		verdict=$("$qemu" -cpu "${cpu%=*}" ./vectors)
		echo "$host on ${cpu%=*}: libledsign builds, and $verdict"
		[[ $verdict = *"${cpu##*=}"* ]]
	done
}

check aarch64-linux-gnu qemu-aarch64 cortex-a53=NEON &
arm64=$!
check arm-linux-gnueabihf qemu-arm cortex-a7=NEON cortex-a7,neon=off=scalar &
armhf=$!
status=0
wait $arm64 || status=1
wait $armhf || status=1
exit $status
