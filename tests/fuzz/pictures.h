/* SPDX-License-Identifier: MIT */
/* Turns a fuzzer's bytes into shapes and settings, and plays the content that comes of them. */
#pragma once

#include "lib/content/content.h"
#include "lib/setting.h"

#include <stdlib.h>
#include <string.h>

struct input {
	const uint8_t *bytes;
	size_t size;
};

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* 0 once the input has run out. */
static inline unsigned int take(struct input *input)
{
	if (!input->size)
		return 0;
	input->size--;
	return *input->bytes++;
}

static inline void fill(struct input *input, const struct setting *table, void *structure);

/* A 0 keeps the default, so that most settings are valid and short inputs go far. */
static inline void fill_item(struct input *input, const struct setting *setting, void *item)
{
	unsigned int byte = setting->type == SETTING_TEXT ? 0 : take(input), choices = 0;

	if (setting->type == SETTING_TEXT) {
		for (size_t i = 0; i + 1 < setting->size && (byte = take(input)); i++)
			memcpy((char *)item + i, (char[]){ byte, '\0' }, 2);
	} else if (setting->type == SETTING_GROUP) {
		setting_defaults(setting->members, item);
		if (byte && setting->flags & SETTING_GIVEN)
			*(bool *)item = true;
		if (byte || !(setting->flags & SETTING_GIVEN))
			fill(input, setting->members, item);
	} else if (setting->type == SETTING_BOOL) {
		*(bool *)item = byte & 1;
	} else if (setting->type == SETTING_CHOICE) {
		while (setting->choices[++choices])
			;
		*(unsigned int *)item = byte % choices;
	} else if (byte) {
		*(unsigned int *)item = byte == UINT8_MAX ?
						setting->max :
						MIN(setting->min + byte - 1, setting->max);
	}
}

static inline void fill(struct input *input, const struct setting *table, void *structure)
{
	for_each_setting(setting, table) {
		char *items = (char *)structure + setting->offset;
		unsigned int count = 1;

		if (setting->capacity) {
			count = take(input) % (MIN(setting->capacity, 16) + 1);
			*(unsigned int *)((char *)structure + setting->count_offset) = count;
		}
		if (setting->flags & SETTING_HEAP) {
			char **list = (char **)items;

			items = *list = calloc(count + 1, setting->size);
		}
		for (unsigned int i = 0; i < count; i++)
			fill_item(input, setting, items + i * setting->size);
	}
}

/* It follows from the input's length, so that a seed can be an ordinary file. */
static inline struct shape shape_for(size_t size)
{
	static const unsigned int colors[] = { 1, 3, 4 };

	return (struct shape){ 1 + size * 7 % 67, 1 + size % 43, colors[size % 3] };
}

/* Draws at a few of the times that the content names, then frees it. */
static inline void play(struct content *content, struct shape shape)
{
	struct frame *frame = frame_new(shape, 8);
	struct moment moment = { 0 };

	for (int i = 0; i < 6; i++) {
		uint64_t wait_ns = content->draw(content, &moment, frame);

		if (!wait_ns)
			abort();
		if (wait_ns == NEVER)
			break;
		moment.elapsed_ns = moment.elapsed_ns * 5 + wait_ns;
		moment.wall.tv_sec = moment.elapsed_ns / NS_PER_S;
	}
	free(frame);
	content_free(content);
}
