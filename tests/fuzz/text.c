// SPDX-License-Identifier: MIT
#include "lib/content/message.h"
#include "tests/fuzz/pictures.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static struct fonts *fonts;
	struct message message = { 0 };
	struct content *content;
	struct error error;

	if (!fonts)
		fonts = fonts_new();
	setting_defaults(message_settings, &message);
	fill(&(struct input){ bytes, size }, message_settings, &message);
	if (!message_content(&message, fonts, shape_for(size), &content, &error))
		play(content, shape_for(size));
	return 0;
}
