/* SPDX-License-Identifier: MIT */
/* Text on a display. The fonts and the messages that use them belong to one thread. */
#pragma once

#include "lib/content/content.h"
#include "lib/content/font.h"
#include "lib/content/ink.h"
#include "lib/setting.h"

#define MESSAGE_TEXT_SIZE 4096
#define MESSAGE_MAX_PAGES 16

/* Left or top, to right or bottom. */
enum message_align {
	MESSAGE_START,
	MESSAGE_CENTER,
	MESSAGE_END,
};

enum message_scroll {
	MESSAGE_SCROLL_AUTO,
	MESSAGE_SCROLL_ALWAYS,
	MESSAGE_SCROLL_NEVER,
};

struct message_page {
	char text[512];
	unsigned int duration_ms;
};

/* Plain data. Start from setting_defaults(). */
struct message {
	bool given;
	char text[MESSAGE_TEXT_SIZE];
	unsigned int page_count;
	struct message_page pages[MESSAGE_MAX_PAGES];
	char font[32];	    /* empty for the largest that fits */
	unsigned int scale; /* may be SETTING_UNSET */
	char color[INK_NAME_SIZE];
	char background[INK_NAME_SIZE];
	unsigned int backdrop; /* 0 for none, or 1 + enum pattern_kind */
	enum message_align align, valign;
	bool wrap;
	enum message_scroll scroll;
	unsigned int scroll_px_per_s; /* may be SETTING_UNSET */
	unsigned int blink_ms;
	/* For the display that arbitrates; drawing ignores them. */
	unsigned int priority;
	unsigned int ttl_ms; /* 0 for no end */
};

extern const struct setting message_settings[];

/* Checks all that needs no font file. Places are relative to the message. */
int message_check(const struct message *message, struct error *error);

/*
 * Checks and copies the message. The fonts must outlive the content. Fails with -ENOTSUP if
 * fonts are not installed or not built in, and with -EINVAL if the message is at fault.
 */
int message_content(const struct message *message, struct fonts *fonts, struct shape shape,
		    struct content **content, struct error *error);
