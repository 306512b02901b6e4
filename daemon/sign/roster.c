// SPDX-License-Identifier: MIT
#include "daemon/sign/roster.h"

#define SWAP(type, a, b)            \
	do {                        \
		type swapped = (a); \
		(a) = (b);          \
		(b) = swapped;      \
	} while (0)

struct feed *roster_feed(const struct roster *roster, const char *id)
{
	for (unsigned int i = 0; i < roster->feed_count; i++) {
		if (strcmp(feed_id(roster->feeds[i]), id) == 0)
			return roster->feeds[i];
	}
	return NULL;
}

struct display *roster_display(const struct roster *roster, const char *id)
{
	for (unsigned int i = 0; i < roster->display_count; i++) {
		if (strcmp(display_config(roster->displays[i])->id, id) == 0)
			return roster->displays[i];
	}
	return NULL;
}

static bool feed_suits(const struct feed *feed, const struct chain_entry *entry)
{
	return strcmp(feed_id(feed), entry->id) == 0 &&
	       same_bytes(feed_config(feed), &entry->config, sizeof(entry->config));
}

/* Takes the next feed from the reserve, or makes it. */
static int enlist_feed(struct roster *roster, const struct chain_entry *entry)
{
	struct feed **reserve = &roster->feeds[roster->feed_count];
	unsigned int i = 0;

	while (i < roster->reserved_feeds && !feed_suits(reserve[i], entry))
		i++;
	if (i < roster->reserved_feeds)
		roster->reserved_feeds--;
	else
		reserve[i] = feed_new(roster->output, entry->id, &entry->config);
	if (!reserve[i])
		return -ENOMEM;
	SWAP(struct feed *, reserve[0], reserve[i]);
	roster->feed_count++;
	return 0;
}

static int enlist_display(struct roster *roster, const struct display_config *config)
{
	struct display **reserve = &roster->displays[roster->display_count];
	unsigned int i = 0;

	while (i < roster->reserved_displays && !display_suits(reserve[i], config))
		i++;
	if (i < roster->reserved_displays) {
		roster->reserved_displays--;
	} else {
		reserve[i] = display_new(&roster->host, config);
		if (!reserve[i])
			return -ENOMEM;
		display_restore(reserve[i], state_get(roster->state, config->id));
	}
	SWAP(struct display *, reserve[0], reserve[i]);
	roster->display_count++;
	return 0;
}

static void reserve_all(struct roster *roster)
{
	for (unsigned int i = 0; i < roster->display_count; i++)
		display_suspend(roster->displays[i]);
	roster->reserved_displays += roster->display_count;
	roster->display_count = 0;
	roster->reserved_feeds += roster->feed_count;
	roster->feed_count = 0;
}

static int enlist_all(struct roster *roster, const struct config *config)
{
	int ret = 0;

	reserve_all(roster);
	for (unsigned int i = 0; !ret && i < config->chain_count; i++)
		ret = enlist_feed(roster, &config->chains[i]);
	for (unsigned int i = 0; !ret && i < config->display_count; i++)
		ret = enlist_display(roster, &config->displays[i]);
	return ret;
}

static bool is_shown(const struct config *config, const char *chain_id)
{
	for (unsigned int i = 0; i < config->display_count; i++) {
		for (unsigned int j = 0; j < config->displays[i].chain_count; j++) {
			if (strcmp(config->displays[i].chains[j], chain_id) == 0)
				return true;
		}
	}
	return false;
}

static void connect_displays(struct roster *roster, const struct config *config)
{
	for (unsigned int i = 0; i < config->display_count; i++) {
		const struct display_config *display = &config->displays[i];
		struct feed *feeds[MAP_MAX_CHAINS];

		for (unsigned int j = 0; j < display->chain_count; j++)
			feeds[j] = roster_feed(roster, display->chains[j]);
		display_configure(roster->displays[i], display, feeds);
	}
	/* A chain that has lost its display must not keep its last picture. */
	for (unsigned int i = 0; i < roster->feed_count; i++) {
		if (is_shown(config, feed_id(roster->feeds[i])))
			continue;
		feed_delegate_controls(roster->feeds[i], NULL, NULL);
		feed_show(roster->feeds[i], 0);
	}
}

int roster_apply(struct roster *roster, const struct config *config, bool strict,
		 struct error *error)
{
	if (enlist_all(roster, config))
		return fail_no_memory(error);
	/* The new chains may need the old ones' lines. */
	for (unsigned int i = 0; i < roster->reserved_feeds; i++)
		feed_stop(roster->feeds[roster->feed_count + i]);
	for (unsigned int i = 0; i < roster->feed_count; i++) {
		int ret = feed_start(roster->feeds[i], error);

		if (ret && strict) {
			error_within(error, "chains[%u].bus", i);
			return ret;
		}
	}
	connect_displays(roster, config);
	return 0;
}

void roster_commit(struct roster *roster)
{
	for (unsigned int i = 0; i < roster->display_count; i++)
		display_commit(roster->displays[i]);
	while (roster->reserved_displays)
		display_close(
			roster->displays[roster->display_count + --roster->reserved_displays]);
	while (roster->reserved_feeds)
		feed_free(roster->feeds[roster->feed_count + --roster->reserved_feeds]);
}

void roster_release(struct roster *roster)
{
	reserve_all(roster);
	/* All at once, so that a stuck bus keeps no other chain lit. */
	for (unsigned int i = 0; i < roster->reserved_feeds; i++)
		feed_begin_stop(roster->feeds[i]);
	roster_commit(roster);
}

void roster_save_state(struct roster *roster)
{
	json_t *displays = json_object();

	for (unsigned int i = 0; i < roster->display_count; i++) {
		struct display *display = roster->displays[i];

		json_object_set_new(displays, display_config(display)->id, display_save(display));
	}
	state_set(roster->state, displays);
}
