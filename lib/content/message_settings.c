// SPDX-License-Identifier: MIT
#include "lib/content/clock.h"
#include "lib/content/message.h"
#include "lib/content/pattern.h"

#define DAY_MS 86400000

static const char *const aligns[] = { "left", "center", "right", NULL };
static const char *const valigns[] = { "top", "middle", "bottom", NULL };
static const char *const scrolls[] = { "auto", "always", "never", NULL };
static const char *const backdrops[] = { "none", PATTERN_NAMES_WITHOUT_MAP, NULL };

static const struct setting page_settings[] = {
	{ .key = "text",
	  .title = "Text",
	  .help = "What the page says.",
	  .type = SETTING_TEXT,
	  SETTING_FIELD(struct message_page, text) },
	{ .key = "duration_ms",
	  .title = "Duration (ms)",
	  .help = "How long the page stays; one that scrolls stays at least until it has passed.",
	  .type = SETTING_UINT,
	  SETTING_FIELD(struct message_page, duration_ms),
	  .min = 50,
	  .max = DAY_MS,
	  .fallback = 3000 },
	{ 0 },
};

const struct setting message_settings[] = {
	{ .key = "text",
	  .title = "Text",
	  .help = "What to say, on one line or several; {time}, {date} and {time:%H:%M:%S} show the clock.",
	  .type = SETTING_TEXT,
	  SETTING_FIELD(struct message, text) },
	{ .key = "pages",
	  .title = "Pages",
	  .help = "Texts that show in turn, in place of one text.",
	  .type = SETTING_GROUP,
	  .flags = SETTING_ADVANCED,
	  SETTING_ARRAY(struct message, pages, page_count),
	  .members = page_settings },
	{ .key = "font",
	  .title = "Font",
	  .help = "A font's name, such as \"5x7\" or \"9x15B\"; by default the largest that fits.",
	  .type = SETTING_TEXT,
	  SETTING_FIELD(struct message, font) },
	{ .key = "scale",
	  .title = "Scale",
	  .help = "Draws each dot of the font this many pixels wide and high.",
	  .type = SETTING_UINT,
	  .flags = SETTING_OPTIONAL | SETTING_ADVANCED,
	  SETTING_FIELD(struct message, scale),
	  .min = 1,
	  .max = 64 },
	{ .key = "color",
	  .title = "Colour",
	  .help = "The text's colour, as \"#rrggbb\" or a name such as \"amber\".",
	  .type = SETTING_TEXT,
	  SETTING_FIELD(struct message, color),
	  .fallback_text = "#ffffff" },
	{ .key = "background",
	  .title = "Background",
	  .help = "The colour behind the text, where there is no backdrop.",
	  .type = SETTING_TEXT,
	  SETTING_FIELD(struct message, background),
	  .fallback_text = "#000000" },
	{ .key = "backdrop",
	  .title = "Backdrop",
	  .help = "A pattern that runs behind the text.",
	  .type = SETTING_CHOICE,
	  SETTING_FIELD(struct message, backdrop),
	  .choices = backdrops },
	{ .key = "align",
	  .title = "Alignment",
	  .help = "Where each line stands, unless it scrolls.",
	  .type = SETTING_CHOICE,
	  SETTING_FIELD(struct message, align),
	  .choices = aligns,
	  .fallback = MESSAGE_CENTER },
	{ .key = "valign",
	  .title = "Vertical alignment",
	  .help = "Where the lines stand between top and bottom.",
	  .type = SETTING_CHOICE,
	  SETTING_FIELD(struct message, valign),
	  .choices = valigns,
	  .fallback = MESSAGE_CENTER },
	{ .key = "wrap",
	  .title = "Wrap words",
	  .help = "Breaks lines between words, if all of the text then fits.",
	  .type = SETTING_BOOL,
	  SETTING_FIELD(struct message, wrap) },
	{ .key = "scroll",
	  .title = "Scrolling",
	  .help = "With \"auto\", a line scrolls only if it does not fit.",
	  .type = SETTING_CHOICE,
	  SETTING_FIELD(struct message, scroll),
	  .choices = scrolls },
	{ .key = "scroll_px_per_s",
	  .title = "Scrolling speed (pixels/s)",
	  .help = "Pixels a second; by default five characters a second.",
	  .type = SETTING_UINT,
	  .flags = SETTING_OPTIONAL,
	  SETTING_FIELD(struct message, scroll_px_per_s),
	  .min = 1,
	  .max = 2000 },
	{ .key = "blink_ms",
	  .title = "Blinking (ms)",
	  .help = "The text is on for this long, then off for as long; 0 keeps it on.",
	  .type = SETTING_UINT,
	  SETTING_FIELD(struct message, blink_ms),
	  .max = DAY_MS },
	{ .key = "priority",
	  .title = "Priority",
	  .help = "The source with the highest priority shows.",
	  .type = SETTING_UINT,
	  .flags = SETTING_ADVANCED,
	  SETTING_FIELD(struct message, priority),
	  .max = 200,
	  .fallback = 100 },
	{ .key = "ttl_ms",
	  .title = "Lifetime (ms)",
	  .help = "The message is withdrawn after this long; 0 keeps it.",
	  .type = SETTING_UINT,
	  .flags = SETTING_ADVANCED,
	  SETTING_FIELD(struct message, ttl_ms),
	  .max = SETTING_UNSET - 1 },
	{ 0 },
};

#define MIN_BLINK_MS 20

int message_check(const struct message *message, struct error *error)
{
	struct ink ink;
	int err;

	if (message->text[0] && message->page_count)
		return fail_at(error, -EINVAL, "pages",
			       "there is a \"text\" too; make that one of the pages");
	if (message->blink_ms && message->blink_ms < MIN_BLINK_MS)
		return fail_at(
			error, -EINVAL, "blink_ms",
			"%u ms is too short to be seen; use %u or more, or 0 for no blinking",
			message->blink_ms, MIN_BLINK_MS);
	for (unsigned int i = 0; i < message->page_count; i++) {
		err = clock_check_fields(message->pages[i].text, error);
		if (err) {
			error_within(error, "pages[%u]", i);
			return err;
		}
	}
	err = clock_check_fields(message->text, error);
	if (!err && message->font[0])
		err = MIN(font_find(message->font, error), 0);
	if (!err)
		err = ink_parse(message->color, "color", &ink, error);
	if (!err)
		err = ink_parse(message->background, "background", &ink, error);
	return err;
}
