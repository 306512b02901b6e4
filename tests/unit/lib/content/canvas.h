/* SPDX-License-Identifier: MIT */
/* Draws content at a chosen time, for the tests of messages, images and patterns. */
#pragma once

#include "lib/content/content.h"

extern struct content *canvas_content;
extern struct frame *canvas;

/* Frees the content and the frame. */
void canvas_release(void);
/* The same, then makes a frame for the next content. */
void canvas_begin(struct shape shape);

/* Returns what draw() does. The wall clock is that far past 2024-02-29 23:59:30 UTC. */
uint64_t canvas_draw(uint64_t elapsed_ns);

/* The mono frame as ' ' for 0, '#' for 255 and '.' between, with '|' ending each row. */
const char *canvas_art(void);

/* Checks that the picture changes at the very times that draw() names, for so many changes. */
void canvas_expect_exact_changes(uint64_t elapsed_ns, unsigned int changes);
