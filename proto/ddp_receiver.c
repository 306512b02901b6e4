// SPDX-License-Identifier: MIT
#include "proto/ddp_receiver.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define PUSH_TIMEOUT MILLISECONDS(2500)
#define SEQUENCE_MAX 15

struct ddp_receiver *ddp_receiver_new(const struct rules *rules, const struct ddp_window *window,
				      unsigned int priority, struct counters *counters)
{
	struct ddp_receiver *receiver = calloc(1, sizeof(*receiver));

	if (!receiver)
		return NULL;
	receiver->rules = *rules;
	receiver->window = *window;
	receiver->priority = priority;
	receiver->counters = counters;
	receiver->draft = calloc(1, window->channels);
	receiver->held = calloc(1, window->channels);
	receiver->held_until = NO_DEADLINE;
	if (receiver->draft && receiver->held && canvas_init(&receiver->canvas, window->channels))
		return receiver;
	ddp_receiver_free(receiver);
	return NULL;
}

void ddp_receiver_free(struct ddp_receiver *receiver)
{
	if (!receiver)
		return;
	free(receiver->canvas.channels);
	free(receiver->draft);
	free(receiver->held);
	free(receiver);
}

void ddp_receiver_adopt(struct ddp_receiver *receiver, const struct ddp_receiver *old)
{
	struct ddp_receiver own = *receiver;

	if (own.window.offset != old->window.offset ||
	    own.window.channels != old->window.channels || own.window.rgb != old->window.rgb)
		return;
	canvas_copy(&own.canvas, &old->canvas);
	*receiver = *old;
	receiver->canvas = own.canvas;
	receiver->canvas.priority = receiver->priority = own.priority;
	receiver->rules = own.rules;
	receiver->counters = own.counters;
	receiver->draft = memcpy(own.draft, old->draft, own.window.channels);
	receiver->held = memcpy(own.held, old->held, own.window.channels);
}

static void show(struct ddp_receiver *receiver, const uint8_t *channels)
{
	memcpy(receiver->canvas.channels, channels, receiver->canvas.size);
	canvas_show(&receiver->canvas, receiver->priority, &receiver->sender);
	receiver->held_until = NO_DEADLINE;
	receiver->counters->frames++;
}

static void finish(struct ddp_receiver *receiver)
{
	show(receiver, receiver->draft);
	receiver->written = 0;
}

/* A frame that is still held gives way by showing early, so that a long lead drops none. */
static void hold(struct ddp_receiver *receiver, uint64_t until)
{
	if (receiver->held_until != NO_DEADLINE)
		show(receiver, receiver->held);
	memcpy(receiver->held, receiver->draft, receiver->canvas.size);
	receiver->held_until = until;
	receiver->canvas.due = NO_DEADLINE;
	receiver->written = 0;
}

/* The draft keeps its deadline, and the frame gets a whole timeout on the display. */
static void release(struct ddp_receiver *receiver, uint64_t now)
{
	uint64_t due = receiver->canvas.due;

	show(receiver, receiver->held);
	receiver->canvas.due = due;
	receiver->heard = now;
}

/* The numbers only count losses: some senders give one to a whole frame, or run through 0. */
static void count_packet(struct ddp_receiver *receiver, unsigned int sequence, bool inside,
			 uint64_t now)
{
	unsigned int step = (sequence + SEQUENCE_MAX - receiver->sequence) % SEQUENCE_MAX;

	if (sequence && receiver->sequence && step > 1 && step <= SEQUENCE_MAX / 2) {
		receiver->traffic.lost += step - 1;
		receiver->counters->lost += inside ? step - 1 : 0;
	}
	receiver->sequence = sequence;
	receiver->heard = now;
	traffic_count(&receiver->traffic, now);
}

static void write_without_white(uint8_t *draft, size_t position, const uint8_t *data, size_t length)
{
	for (size_t at = position; at < position + length; at++) {
		if (at % 4 != 3)
			draft[at / 4 * 3 + at % 4] = data[at - position];
	}
}

void ddp_receiver_take(struct ddp_receiver *receiver, const struct ddp_packet *packet,
		       const struct sender *sender, uint64_t now)
{
	const struct ddp_window *window = &receiver->window;
	bool has_white = packet->rgbw && window->rgb;
	uint64_t size = has_white ? window->channels / 3 * 4 : window->channels;
	uint64_t from = MAX(packet->offset, window->offset);
	uint64_t to = MIN((uint64_t)packet->offset + packet->length, window->offset + size);
	size_t position = from - window->offset;
	bool waits;

	if (!receiver->has_sender && from < to) {
		receiver->has_sender = true;
		receiver->sender = *sender;
	}
	if (!receiver->has_sender || !sender_equal(sender, &receiver->sender)) {
		receiver->counters->refused += from < to;
		return;
	}
	count_packet(receiver, packet->sequence, from < to, now);
	waits = now < receiver->pushes_until;

	if (from < to) {
		const uint8_t *data = packet->data + (from - packet->offset);

		/* Without pushes, a step back is the start of the next frame. */
		if (!waits && !packet->push && receiver->written && position <= receiver->position)
			finish(receiver);
		if (has_white)
			write_without_white(receiver->draft, position, data, to - from);
		else
			memcpy(receiver->draft + position, data, to - from);
		receiver->written += to - from;
		receiver->position = position;
		if (waits)
			receiver->canvas.due = receiver->pushes_until;
		else
			canvas_touch(&receiver->canvas, &receiver->rules, now);
	}
	if (packet->push)
		receiver->pushes_until = now + PUSH_TIMEOUT;
	if (receiver->written && packet->delay)
		hold(receiver, now + packet->delay);
	else if (receiver->written && (packet->push || (!waits && receiver->written >= size)))
		finish(receiver);
}

static void lose_sender(struct ddp_receiver *receiver)
{
	canvas_end(&receiver->canvas);
	memset(receiver->draft, 0, receiver->window.channels);
	receiver->has_sender = false;
	receiver->traffic = (struct traffic){ 0 };
	receiver->sequence = 0;
	receiver->pushes_until = 0;
	receiver->written = 0;
	receiver->counters->timeouts++;
}

/* When the held frame shows or, with none, when the sender is lost. */
static uint64_t next_event(const struct ddp_receiver *receiver)
{
	if (receiver->held_until != NO_DEADLINE)
		return receiver->held_until;
	return receiver->heard + receiver->rules.timeout;
}

uint64_t ddp_receiver_advance(struct ddp_receiver *receiver, uint64_t now)
{
	if (now >= receiver->held_until)
		release(receiver, now);
	if (receiver->has_sender && now >= next_event(receiver))
		lose_sender(receiver);
	if (!receiver->has_sender)
		return NO_DEADLINE;
	if (now >= receiver->canvas.due)
		finish(receiver);
	return MIN(receiver->canvas.due, next_event(receiver));
}
