// SPDX-License-Identifier: MIT
#include "lib/content/message.h"

#include "lib/content/clock.h"
#include "lib/content/pattern.h"
#include "lib/content/typeset.h"

#include <stdlib.h>
#include <string.h>

#define SCROLL_CHARACTERS_PER_S 5
#define MAX_SCROLL_STEPS_PER_S 60

/* A clock's "%A" gives at most nine characters for two. */
#define EXPANDED_SIZE (5 * MESSAGE_TEXT_SIZE)

struct message_content {
	struct content content;
	struct message message;
	struct fonts *fonts;
	struct ink ink, background;
	struct map canvas; /* only its shape is filled in */
	struct content *backdrop;

	uint64_t page_ns[MESSAGE_MAX_PAGES];
	uint64_t cycle_ns; /* 0 unless there are pages to turn */

	/* The text that shows now. */
	struct typeset set;
	char text[EXPANDED_SIZE];
};

static int set_page(struct message_content *self, unsigned int page, const struct timespec *wall,
		    uint64_t *change_ns, struct error *error)
{
	const struct message *message = &self->message;
	char text[EXPANDED_SIZE];
	int err;

	*change_ns = clock_expand(message->page_count ? message->pages[page].text : message->text,
				  wall, text, sizeof(text));
	if (!strcmp(text, self->text))
		return 0;
	err = typeset_text(&self->set, text, message, self->fonts, self->canvas.shape, error);
	if (!err)
		memcpy(self->text, text, strlen(text) + 1);
	return err;
}

static bool scrolls(const struct message_content *self, int dots)
{
	if (self->message.scroll == MESSAGE_SCROLL_AUTO)
		return dots * self->set.scale > (int)self->canvas.shape.width;
	return self->message.scroll == MESSAGE_SCROLL_ALWAYS && dots;
}

static uint64_t scroll_speed(const struct message_content *self)
{
	if (self->message.scroll_px_per_s != SETTING_UNSET)
		return self->message.scroll_px_per_s;
	return (uint64_t)SCROLL_CHARACTERS_PER_S * font_faces[self->set.font].width *
	       self->set.scale;
}

/* Scrolling text starts in the middle, so that it shows at once and its first word can be read. */
static int scroll_start(const struct message_content *self)
{
	return self->canvas.shape.width / 2;
}

/* Where scrolling lines begin now. Once they have left, they come in again from the right. */
static int scroll_position(const struct message_content *self, uint64_t elapsed_ns,
			   uint64_t *change_ns)
{
	int width = self->canvas.shape.width;
	uint64_t lap = width + self->set.width * self->set.scale;
	uint64_t speed = scroll_speed(self), stride = DIV_ROUND_UP(speed, MAX_SCROLL_STEPS_PER_S);
	/* Whole seconds are kept apart, or the product would overflow within months. */
	uint64_t at_second = elapsed_ns / NS_PER_S * speed, fraction_ns = elapsed_ns % NS_PER_S;
	uint64_t pixels = at_second + fraction_ns * speed / NS_PER_S;

	pixels -= pixels % stride;
	*change_ns = DIV_ROUND_UP((pixels + stride - at_second) * NS_PER_S, speed) - fraction_ns;
	return width - (int)((pixels + width - scroll_start(self)) % lap);
}

static void draw_glyph(const struct message_content *self, const struct glyph *glyph, int left,
		       int top, struct frame *frame)
{
	const struct typeset *set = &self->set;
	const struct font_face *face = &font_faces[glyph->font];
	/* A borrowed glyph shares the baseline, as far as it can within the line. */
	int drop =
		CLAMP(set->baseline - (int)face->ascent, 0, set->line_height - (int)face->height);

	for (int y = 0; y < (int)face->height; y++)
		for (uint16_t row = glyph->rows[y], x = 0; row; row <<= 1, x++)
			if (row & 0x8000)
				ink_fill(frame, left + x * set->scale,
					 top + (drop + y) * set->scale, set->scale, set->scale,
					 self->ink);
}

static void draw_line(const struct message_content *self, const struct text_line *line, int left,
		      int top, struct frame *frame)
{
	for (size_t i = 0; i < line->count; i++) {
		int x = left + line->glyphs[i].x * self->set.scale;

		if (x >= (int)frame->shape.width)
			break;
		if (x + GLYPH_MAX_WIDTH * self->set.scale > 0)
			draw_glyph(self, &line->glyphs[i].glyph, x, top, frame);
	}
}

/* Returns the nanoseconds until it next scrolls. */
static uint64_t draw_text(const struct message_content *self, uint64_t elapsed_ns,
			  struct frame *frame)
{
	const struct typeset *set = &self->set;
	int pitch = set->line_height * set->scale;
	int spare_height = (int)frame->shape.height - (int)set->line_count * pitch;
	int top = spare_height * (int)self->message.valign / 2;
	uint64_t change_ns = NEVER;

	for (size_t i = 0; i < set->line_count; i++, top += pitch) {
		const struct text_line *line = &set->lines[i];
		int spare_width = (int)frame->shape.width - line->width * set->scale;
		/* A cell's blank column is on its right, so an odd pixel goes to the left. */
		int left = (spare_width * (int)self->message.align + (spare_width > 0)) / 2;

		if (scrolls(self, line->width))
			left = scroll_position(self, elapsed_ns, &change_ns);
		draw_line(self, line, left, top, frame);
	}
	return change_ns;
}

static uint64_t draw_background(struct message_content *self, const struct moment *moment,
				struct frame *frame)
{
	/* On mono it stays below the level at which an on/off LED lights. */
	unsigned int eighths = frame->shape.colors == 1 ? 3 : 5;
	size_t count = shape_channels(frame->shape);
	uint8_t *channels = frame->data;
	uint64_t change_ns;

	if (!self->backdrop) {
		ink_flood(frame, self->background);
		return NEVER;
	}
	change_ns = self->backdrop->draw(self->backdrop, moment, frame);
	if (self->set.width)
		for (size_t i = 0; i < count; i++)
			channels[i] = channels[i] * eighths / 8;
	return change_ns;
}

static uint64_t sooner(uint64_t a_ns, uint64_t b_ns)
{
	return MIN(a_ns, b_ns);
}

static uint64_t draw(struct content *content, const struct moment *moment, struct frame *frame)
{
	struct message_content *self = container_of(content, struct message_content, content);
	uint64_t blink_ns = self->message.blink_ms * NS_PER_MS;
	uint64_t on_page_ns = moment->elapsed_ns, change_ns = NEVER, tick_ns;
	unsigned int page = 0;
	struct error ignored;

	if (self->cycle_ns) {
		for (on_page_ns %= self->cycle_ns; on_page_ns >= self->page_ns[page]; page++)
			on_page_ns -= self->page_ns[page];
		change_ns = self->page_ns[page] - on_page_ns;
	}
	/* Each page has been set once, so only memory can fail. The last text then stays. */
	set_page(self, page, &moment->wall, &tick_ns, &ignored);

	change_ns = sooner(change_ns, draw_background(self, moment, frame));
	if (blink_ns) {
		change_ns = sooner(change_ns, blink_ns - on_page_ns % blink_ns);
		if (on_page_ns / blink_ns % 2)
			return change_ns;
	}
	return sooner(sooner(change_ns, tick_ns), draw_text(self, on_page_ns, frame));
}

static void destroy(struct content *content)
{
	struct message_content *self = container_of(content, struct message_content, content);

	content_free(self->backdrop);
	typeset_release(&self->set);
	free(self);
}

static int time_pages(struct message_content *self, struct error *error)
{
	/* A Wednesday in September, whose names are the longest. */
	static const struct timespec sample = { .tv_sec = 1001505600 };
	const struct message *message = &self->message;
	uint64_t tick_ns;

	if (message->page_count < 2)
		return set_page(self, 0, &sample, &tick_ns, error);
	for (unsigned int i = 0; i < message->page_count; i++) {
		int err = set_page(self, i, &sample, &tick_ns, error);
		uint64_t travel = scroll_start(self) + self->set.width * self->set.scale;

		if (err)
			return err;
		self->page_ns[i] = message->pages[i].duration_ms * NS_PER_MS;
		if (scrolls(self, self->set.width))
			self->page_ns[i] =
				MAX(self->page_ns[i], travel * NS_PER_S / scroll_speed(self));
		self->cycle_ns += self->page_ns[i];
	}
	return 0;
}

static unsigned int luma(struct ink rgb)
{
	return 2 * rgb.channels[0] + 7 * rgb.channels[1] + rgb.channels[2];
}

static int mix_inks(struct message_content *self, struct error *error)
{
	unsigned int colors = self->canvas.shape.colors;
	struct ink text, back;
	int err = ink_parse(self->message.color, "color", &text, error);

	if (!err)
		err = ink_parse(self->message.background, "background", &back, error);
	if (err)
		return err;
	/* White on blue must not become full on full: the darker one keeps only its grey part. */
	if (colors == 1) {
		uint8_t *darker = luma(text) < luma(back) ? text.channels : back.channels;

		memset(darker, MIN(darker[0], MIN(darker[1], darker[2])), 3);
	}
	self->ink = ink_for(text, colors);
	self->background = ink_for(back, colors);
	return 0;
}

int message_content(const struct message *message, struct fonts *fonts, struct shape shape,
		    struct content **content, struct error *error)
{
	struct pattern backdrop = { .kind = message->backdrop - 1, .step_ms = SETTING_UNSET };
	struct message_content *self;
	int err = message_check(message, error);

	if (err)
		return err;
	self = calloc(1, sizeof(*self));
	if (!self)
		return fail_no_memory(error);
	self->content = (struct content){ .draw = draw, .destroy = destroy };
	self->message = *message;
	self->fonts = fonts;
	self->canvas.shape = shape;

	err = mix_inks(self, error);
	if (!err)
		err = time_pages(self, error);
	if (!err && message->backdrop)
		err = pattern_content(&backdrop, &self->canvas, &self->backdrop, error);
	if (err)
		destroy(&self->content);
	else
		*content = &self->content;
	return err;
}
