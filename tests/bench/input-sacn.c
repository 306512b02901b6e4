// SPDX-License-Identifier: MIT
/*
 * input-sacn UNIVERSES HZ FRAMES: multicasts each frame as one burst. Every slot holds the frame's
 * number, but the last packet begins with the time at which it left.
 */
#include "lib/util.h"
#include "proto/wire.h"

#include <err.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>

#define UNIVERSES_MAX 512
#define PACKET_SIZE 638
#define SEQUENCE 111
#define SLOTS 126

static uint8_t packets[UNIVERSES_MAX][PACKET_SIZE];
static struct sockaddr_in groups[UNIVERSES_MAX];
static struct iovec vectors[UNIVERSES_MAX];
static struct mmsghdr messages[UNIVERSES_MAX];

static void prepare(unsigned int index)
{
	static const uint8_t root[] = "\0\x10\0\0ASC-E1.17\0\0\0\x72\x6e\0\0\0\4benchmark-sender"
				      "\x72\x58\0\0\0\2bench";
	static const uint8_t dmp[] = "\x72\x0b\2\xa1\0\0\0\1\2\1";

	memcpy(packets[index], root, sizeof(root));
	packets[index][108] = 100;
	put_be16(packets[index] + 113, index + 1);
	memcpy(packets[index] + 115, dmp, sizeof(dmp));
	groups[index] = (struct sockaddr_in){ .sin_family = AF_INET,
					      .sin_port = htons(5568),
					      .sin_addr = { htonl(0xefff0000 + index + 1) } };
	vectors[index] = (struct iovec){ packets[index], PACKET_SIZE };
	messages[index].msg_hdr = (struct msghdr){ .msg_name = &groups[index],
						   .msg_namelen = sizeof(groups[index]),
						   .msg_iov = &vectors[index],
						   .msg_iovlen = 1 };
}

static void send_frame(int fd, int universes, unsigned int number)
{
	int last = universes - 1;
	uint64_t now;

	for (int i = 0; i < universes; i++) {
		packets[i][SEQUENCE] = number;
		memset(packets[i] + SLOTS, (uint8_t)number, PACKET_SIZE - SLOTS);
	}
	if (sendmmsg(fd, messages, last, 0) != last)
		err(1, "sendmmsg");
	now = monotonic_ns();
	memcpy(packets[last] + SLOTS, &now, sizeof(now));
	if (sendmmsg(fd, messages + last, 1, 0) != 1)
		err(1, "sendmmsg");
}

int main(int argc, char **argv)
{
	int fd = socket(AF_INET, SOCK_DGRAM, 0);
	unsigned long universes = argc == 4 ? strtoul(argv[1], NULL, 10) : 0;
	uint64_t due = 0;

	if (universes < 2 || universes > UNIVERSES_MAX)
		errx(2, "usage: input-sacn UNIVERSES HZ FRAMES");
	for (unsigned int i = 0; i < universes; i++)
		prepare(i);

	for (unsigned int frame = 0; frame < strtoul(argv[3], NULL, 10); frame++) {
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME,
				&(struct timespec){ due / NS_PER_S, due % NS_PER_S }, NULL);
		due += NS_PER_S / strtoul(argv[2], NULL, 10);
		/* After a stall it keeps its pace, and does not catch up. */
		if (due < monotonic_ns())
			due = monotonic_ns() + NS_PER_S / strtoul(argv[2], NULL, 10);
		send_frame(fd, universes, frame);
	}
	return 0;
}
