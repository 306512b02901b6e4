/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/bus/registers-port.h"
#include "lib/chip/driver.h"

#define WALL_CHIPS 96

enum bound {
	AT_LEAST,
	AT_MOST,
};

/* Prints a row of the table. A missed target fails the run. */
void report(const char *measure, double value, enum bound bound, double target, const char *note,
	    ...) PRINTF_LIKE(5);

/* Ends the run if the pointer is NULL. */
void *need(void *pointer);

/* Sixteen lanes at 1/8 scan and 16 MHz; with WALL_CHIPS, the largest sign. */
struct chain *wall_new(unsigned int chips);
void wall_submit_noise(struct chain *chain);
/* Steps until the instruction that ends the next frame, or the first load. */
void wall_play_frame(struct chain *chain);

/* Puts the chain on an unpadded port into plain memory, and loads a first frame. */
void wall_attach_port(struct chain *chain, enum port_kind kind, __typeof__(port_init) *init);

struct job {
	void (*run)(void *argument);
	void *argument;
	double best_us; /* of this thread's CPU time */
};

/* Runs the jobs in turn, over and over, so that all meet the same conditions. */
void race(struct job *jobs, size_t count, unsigned int rounds);

/* The register writes of one frame. */
uint64_t count_writes(enum port_kind kind);

void bench_writes(void);
void bench_calls(void);
void bench_encoder(void);
void bench_stalls(void);
