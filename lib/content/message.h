/* SPDX-License-Identifier: MIT */
/* Text on a display. The fonts and the messages that use them belong to one thread. */
#pragma once

#include "lib/content/content.h"
#include "lib/setting.h"

/* Plain data. */
struct message {
	bool given;
	char text[4096];
	/* For the display that arbitrates; drawing ignores them. */
	unsigned int priority;
	unsigned int ttl_ms; /* 0 for no end */
};

extern const struct setting message_settings[];

/* The installed bitmap fonts, each loaded when first needed. NULL if out of memory. */
struct fonts *fonts_new(void);
void fonts_free(struct fonts *fonts);
/* The names that a message can ask for, from index 0 until NULL. */
const char *fonts_name(const struct fonts *fonts, size_t index);

/* Copies the message. The fonts must outlive the content. */
int message_content(const struct message *message, struct fonts *fonts, struct shape shape,
		    struct content **content, struct error *error);
