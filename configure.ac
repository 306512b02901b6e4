# SPDX-License-Identifier: MIT
AC_PREREQ([2.69])
AC_INIT([ledsignd], [0.1.0])
# libledsign's current:revision:age, which moves apart from the release's number.
AC_SUBST([ABI_VERSION], [0:0:0])

AC_CONFIG_SRCDIR([daemon/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([autoconf.h])
AM_INIT_AUTOMAKE([foreign subdir-objects serial-tests tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
# The default, "cru", makes GNU ar warn.
: ${AR_FLAGS=cr}
AC_SUBST([ARFLAGS], [cr])
AM_PROG_AR
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

# NEED(VARIABLE, module, Debian package)
AC_DEFUN([NEED], [PKG_CHECK_MODULES([$1], [$2], [],
	[AC_MSG_ERROR([$2 is missing: install $3, or run ./quickstart deps])])])

# FEATURE(name, VARIABLE, what it gives, commands that set found=yes): on when found.
AC_DEFUN([FEATURE], [
AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [leave out $3])], [], [with_$1=auto])
found=no
AS_IF([test "$with_$1" != no], [$4])
AS_IF([test $found = yes], [AC_DEFINE([HAVE_$2], [1], [Built with $3.])],
      [test "$with_$1" = yes], [AC_MSG_ERROR([the libraries for $3 are missing])],
      [AC_MSG_NOTICE([building without $3])])
])

NEED([GPIOD], [libgpiod >= 1.6], [libgpiod-dev])
PKG_CHECK_EXISTS([libgpiod >= 2], [gpiod_api=2], [gpiod_api=1])
AM_CONDITIONAL([GPIOD2], [test $gpiod_api = 2])

AC_ARG_ENABLE([daemon], [AS_HELP_STRING([--disable-daemon], [build only libledsign])])
AM_CONDITIONAL([DAEMON], [test "$enable_daemon" != no])
AS_IF([test "$enable_daemon" != no], [
	NEED([UV], [libuv >= 1.44], [libuv1-dev])
	NEED([MHD], [libmicrohttpd >= 0.9.75], [libmicrohttpd-dev])
	NEED([GNUTLS], [gnutls], [libgnutls28-dev])
	NEED([JANSSON], [jansson >= 2.14], [libjansson-dev])
])

FEATURE([png], [PNG], [PNG images], [PKG_CHECK_MODULES([PNG], [libpng], [found=yes], [:])])
FEATURE([jpeg], [JPEG], [JPEG images], [PKG_CHECK_MODULES([JPEG], [libjpeg], [found=yes], [:])])
FEATURE([gif], [GIF], [GIF images], [AC_CHECK_LIB([gif], [DGifOpen], [found=yes GIF_LIBS=-lgif])])
AC_SUBST([GIF_LIBS])
FEATURE([fonts], [FONTS], [text messages],
	[PKG_CHECK_MODULES([FONTS], [freetype2 libutf8proc zlib], [found=yes], [:])])
FEATURE([systemd], [SYSTEMD], [systemd notification],
	[PKG_CHECK_MODULES([SYSTEMD], [libsystemd], [found=yes], [:])])

PKG_CHECK_MODULES([CRITERION], [criterion], [],
	[AC_MSG_NOTICE([make check will fail without libcriterion-dev])])
AC_CHECK_PROGS([SCDOC], [scdoc])
AM_CONDITIONAL([MANUALS], [test -n "$SCDOC"])
# Debian's python3-* packages serve the system's interpreter, wherever PATH points.
AC_PATH_PROG([PYTHON], [python3], [python3], [/usr/bin:$PATH])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make warnings errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

AC_CONFIG_FILES([Makefile lib/ledsign.pc])
AC_OUTPUT
