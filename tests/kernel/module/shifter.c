// SPDX-License-Identifier: MIT
/*
 * Just enough of a MAX6978 chain to answer on DOUT; what it shows is for the models on the host.
 * The GPIO lines and the SPI controller both reach it, and a test uses one or the other.
 */
#include "ledrig.h"

#define MAX_CHIPS 256
#define FAULT_BITS 0x60

static u8 chips = 4;
module_param(chips, byte, 0644);
MODULE_PARM_DESC(chips, "The length of the MAX6978 chain");

static int open_led = -1;
module_param(open_led, int, 0644);
MODULE_PARM_DESC(open_led, "The number of its LED that is open, or -1");

static u8 registers[MAX_CHIPS];

void shifter_reset(void)
{
	memset(registers, 0, sizeof(registers));
	chips = 4;
	open_led = -1;
}

bool shifter_dout(void)
{
	return chips && registers[chips - 1] >> 7;
}

void shifter_clock(bool din)
{
	for (int i = chips - 1; i >= 0; i--)
		registers[i] = registers[i] << 1 | (i ? registers[i - 1] >> 7 : din);
}

void shifter_latch(void)
{
	for (int i = 0; i < chips; i++) {
		bool fault = open_led >= 0 && open_led / 8 == i && registers[i] & BIT(open_led % 8);

		registers[i] = (registers[i] & ~FAULT_BITS) | (fault ? FAULT_BITS : 0);
	}
}
