// SPDX-License-Identifier: MIT
#include "proto/sync.h"

#define SACN_TIMEOUT MILLISECONDS(2500)
#define ARTNET_TIMEOUT MILLISECONDS(4000)

static struct sync_clock *find_clock(struct sync_table *table, unsigned int address,
				     const struct sender *sender, uint64_t now)
{
	for (size_t i = 0; i < SYNC_CLOCKS_MAX; i++) {
		struct sync_clock *clock = &table->clocks[i];

		if (clock->address == address && now < clock->expires &&
		    (!sender || sender_equal(&clock->sender, sender)))
			return clock;
	}
	return NULL;
}

static struct sync_clock *find_room(struct sync_table *table, uint64_t now)
{
	struct sync_clock *room = NULL;

	for (size_t i = 0; i < SYNC_CLOCKS_MAX; i++) {
		struct sync_clock *clock = &table->clocks[i];

		if (now >= clock->expires)
			return clock;
		if (!clock->followed)
			room = clock;
	}
	return room;
}

const struct sync_clock *sync_tick(struct sync_table *table, const struct rules *rules,
				   const struct dmx_packet *packet, uint64_t now)
{
	struct sync_clock *clock = find_clock(table, packet->sync_address, &packet->sender, now);

	if (!clock) {
		clock = find_room(table, now);
		if (!clock)
			return NULL;
		*clock = (struct sync_clock){ .address = packet->sync_address,
					      .sender = packet->sender };
	} else if (packet->sequence != NO_SEQUENCE &&
		   sequence_is_late(sequence_step(clock->sequence, packet->sequence))) {
		return NULL;
	}
	clock->sequence = packet->sequence;
	clock->expires = now + (rules->sync == SYNC_ARTNET ? ARTNET_TIMEOUT : SACN_TIMEOUT);
	return clock;
}

const struct sync_clock *sync_find(struct sync_table *table, const struct rules *rules,
				   unsigned int address, const struct sender *sender, uint64_t now)
{
	struct sync_clock *own = find_clock(table, address, sender, now);

	if (own)
		own->followed = true;
	return own || rules->sync == SYNC_ARTNET ? own : find_clock(table, address, NULL, now);
}

/* An entry is reused only once its address is out of use, which limits the rate of joins too. */
void sync_name(struct sync_table *table, unsigned int address, uint64_t now)
{
	size_t entry = 0;

	for (size_t i = 0; i < SYNC_ADDRESSES_MAX; i++) {
		if (table->named[i] == address) {
			table->named_until[i] = now + SACN_TIMEOUT;
			return;
		}
		if (table->named_until[i] < table->named_until[entry])
			entry = i;
	}
	if (now < table->named_until[entry])
		return;
	table->named[entry] = address;
	table->named_until[entry] = now + SACN_TIMEOUT;
	table->named_changed = true;
}
