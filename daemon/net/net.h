/* SPDX-License-Identifier: MIT */
/* Receives E1.31, Art-Net and DDP, and turns them into whole frames. Event loop only. */
#pragma once

#include "daemon/config/config.h"

#include <uv.h>

enum protocol {
	PROTOCOL_SACN,
	PROTOCOL_ARTNET,
	PROTOCOL_DDP,
	PROTOCOL_COUNT,
};

struct stream_frame {
	const uint8_t *channels; /* all of the display's, 8-bit; valid during the call */
	unsigned int priority;	 /* 0 to 200 */
	const char *sender;	 /* a name or an address, as printable UTF-8 */
};

/* display is an index into the displays of the configuration that net_commit() last took. */
struct net_listener {
	void (*frame)(void *context, size_t display, enum protocol protocol,
		      const struct stream_frame *frame);
	/* The display's last sender on this protocol has terminated or is lost. */
	void (*ended)(void *context, size_t display, enum protocol protocol);
	void *context;
};

struct net;

/* Copies the listener, and opens nothing. NULL if out of memory. */
struct net *net_new(uv_loop_t *loop, const struct net_listener *listener);

/*
 * Opens what a configuration's displays use, and disturbs nothing that is running. A protocol with
 * an empty `listen` binds to default_address, or to all addresses if that is NULL. After a
 * success, call net_commit() or net_abandon() before the loop turns.
 */
int net_prepare(struct net *net, const struct config *config, const char *default_address,
		struct error *error);

/*
 * Takes the prepared configuration, which must stay until another has been taken. Sockets and
 * senders whose settings are the same go on. It calls no listener.
 */
void net_commit(struct net *net, const struct config *config);
void net_abandon(struct net *net);

/* Whether the display has a live sender on this protocol. */
bool net_is_live(const struct net *net, size_t display, enum protocol protocol);

/* The "inputs" of the status, as a new object. */
json_t *net_status(struct net *net);

/* Stops the listener's calls at once, and frees everything as the loop runs on. */
void net_close(struct net *net);
