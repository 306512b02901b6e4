/* SPDX-License-Identifier: MIT */
/* The log of all that the guest's controllers were asked to do. rig.py reads it too. */
#pragma once

#include <linux/types.h>

enum event_kind {
	EVENT_TICK,	     /* only time has passed */
	EVENT_GPIO,	     /* words: the levels of all lines, and which of them are driven */
	EVENT_SPI,	     /* data: some bytes of a message */
	EVENT_SPI_MESSAGE,   /* comes first. unit: the mode; words: the length and the rate */
	EVENT_SPI_FAULT,     /* a message that failed */
	EVENT_I2C_WRITE,     /* unit: the adapter; address, reg and data */
	EVENT_I2C_FAULT,     /* unit and address, of a transfer that reached no chip */
	EVENT_I2C_UNPLUGGED, /* data: the addresses that no longer answer */
	EVENT_PWM,	     /* unit: the channel; words: the period and the time high, in ns */
};

struct event {
	__u32 delay_ns; /* since the event before */
	__u8 kind : 4, unit : 4;
	__u8 address, reg;
	__u8 length; /* of data */
	union {
		__u8 data[8];
		__u32 words[2];
	};
};

struct event_log {
	__u64 count;
	__u64 dropped;
	struct event events[];
};
