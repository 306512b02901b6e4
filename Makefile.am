# SPDX-License-Identifier: MIT
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -include autoconf.h -I$(top_srcdir) $(GPIOD_CFLAGS) $(UV_CFLAGS) $(MHD_CFLAGS) \
	$(GNUTLS_CFLAGS) $(JANSSON_CFLAGS) $(PNG_CFLAGS) $(JPEG_CFLAGS) $(FONTS_CFLAGS) \
	$(SYSTEMD_CFLAGS)
WARNINGS = -Wall -Wextra -Wshadow -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wstrict-prototypes \
	-Wmissing-prototypes -Wpointer-arith -Wno-unused-parameter $(WERROR)
AM_CFLAGS = -std=c11 -pthread -fvisibility=hidden $(WARNINGS)

CLEANFILES =
EXTRA_PROGRAMS =
EXTRA_DIST = LICENSE quickstart docs examples systemd tools web

# The library. The daemon and the tests link its insides; programs see only ledsign.h.

include lib/sources.am

if GPIOD2
GPIOD_SOURCE = lib/bus/gpiod2.c
else
GPIOD_SOURCE = lib/bus/gpiod1.c
endif

noinst_LTLIBRARIES = lib/libchains.la
lib_libchains_la_SOURCES = $(CHAIN_SOURCES) $(GPIOD_SOURCE)
lib_libchains_la_LIBADD = $(GPIOD_LIBS) -lm

lib_LTLIBRARIES = lib/libledsign.la
lib_libledsign_la_SOURCES = lib/ledsign.c
lib_libledsign_la_LIBADD = lib/libchains.la
lib_libledsign_la_LDFLAGS = -version-info $(ABI_VERSION)
include_HEADERS = lib/ledsign.h
pkgconfig_DATA = lib/ledsign.pc

if DAEMON

include proto/sources.am
include daemon/sources.am

noinst_LIBRARIES = lib/libpictures.a proto/libproto.a daemon/libdaemon.a
lib_libpictures_a_SOURCES = $(PICTURE_SOURCES)
proto_libproto_a_SOURCES = $(PROTO_SOURCES)
daemon_libdaemon_a_SOURCES = $(DAEMON_SOURCES)
nodist_daemon_libdaemon_a_SOURCES = daemon/assets.c

LIB_LINK = lib/libpictures.a lib/libchains.la $(PNG_LIBS) $(JPEG_LIBS) $(GIF_LIBS) $(FONTS_LIBS)
DAEMON_LINK = daemon/libdaemon.a proto/libproto.a $(LIB_LINK) $(UV_LIBS) $(MHD_LIBS) \
	$(GNUTLS_LIBS) $(JANSSON_LIBS) $(SYSTEMD_LIBS)

bin_PROGRAMS = ledsignd
ledsignd_SOURCES = daemon/main.c
ledsignd_LDADD = $(DAEMON_LINK)

# The files that are compiled into the binary. Their folders are prerequisites too, so that a
# file added or removed is noticed.
ASSET_PATHS = $(shell cd $(srcdir) && find web examples proto \
	\( -type d -o -path 'web/*' -o -name '*.json' \) ! -name '.*' | LC_ALL=C sort)
daemon/assets.c: daemon/embed.sh $(addprefix $(srcdir)/,$(ASSET_PATHS))
	$(AM_V_GEN)$(MKDIR_P) daemon && (cd $(srcdir) && sh daemon/embed.sh $(ASSET_PATHS)) >$@.new
	$(AM_V_at)mv $@.new $@
CLEANFILES += daemon/assets.c
EXTRA_DIST += daemon/embed.sh proto/openapi.json

include docs/install.am
include systemd/install.am
include tests/tests.am

endif

# A folder in EXTRA_DIST brings along whatever was built in it.
dist-hook:
	cd $(distdir) && rm -f $(CLEANFILES)
	find $(distdir) \( -name __pycache__ -o -name node_modules \) -prune -exec rm -r {} +
