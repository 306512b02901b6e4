/* SPDX-License-Identifier: MIT */
/* A receiver with a clock that the test moves. Each test is a process, so has its own rig. */
#pragma once

#include "proto/dmx_receiver.h"

#include <criterion/criterion.h>

#define VALUES(...) \
	.values = (const uint8_t[]){ __VA_ARGS__ }, .count = sizeof((uint8_t[]){ __VA_ARGS__ })

struct rig {
	struct rules rules; /* the defaults of E1.31, until a test changes them */
	struct counters counters;
	struct dmx_receiver *receiver;
	struct canvas *canvas; /* of the first patch */
	uint64_t now;
};

/* A sender. It numbers the packets of each universe from `sequence` + 1. */
struct desk {
	uint8_t id;
	unsigned int priority;
	unsigned int sync_address;
	bool force_sync;
	uint8_t sequence[8], sync_sequence;
};

extern struct rig rig;

/* Over universes from 1. A second call is a new configuration. */
void rig_patch(const struct patch *patches, size_t count);
/* One display, with one slot in each universe. */
void rig_start(unsigned int universes);
void rig_stop(void);

void wait_ms(unsigned int count);

struct sender desk_sender(const struct desk *desk);
/* Fills in the sender, the priority, the sync fields and the next sequence number. */
void desk_send(struct desk *desk, struct dmx_packet packet);
void desk_level(struct desk *desk, unsigned int universe, uint8_t level);
void desk_terminate(struct desk *desk, unsigned int universe);
void desk_sync(struct desk *desk, unsigned int address);

/* Exactly one frame since the last look, with these channels. */
#define expect_frame(...)                                                                    \
	do {                                                                                 \
		const uint8_t expected[] = { __VA_ARGS__ };                                  \
		cr_assert_eq(rig.counters.frames, 1, "%d frames", (int)rig.counters.frames); \
		cr_assert(rig.canvas->changed &&rig.canvas->live);                           \
		cr_assert_eq(rig.canvas->size, sizeof(expected));                            \
		cr_assert_arr_eq(rig.canvas->channels, expected, sizeof(expected));          \
		forget_frames();                                                             \
	} while (0)
#define expect_nothing() cr_assert_not(rig.canvas->changed)
#define expect_end() cr_assert(rig.canvas->changed && !rig.canvas->live && !rig.counters.frames)

void forget_frames(void);
