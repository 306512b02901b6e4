// SPDX-License-Identifier: MIT
/*
 * The layers' own length fields are not read. Every field lies at a fixed place, and senders in
 * use get those lengths wrong.
 */
#include "proto/sacn.h"

#include "proto/wire.h"

#include <string.h>
#include <sys/param.h>

#define ROOT_DRAFT 3
#define ROOT_DATA 4
#define ROOT_EXTENDED 8
#define FRAMING_DATA 2
#define FRAMING_DRAFT_DISCOVERY 4 /* of 2014, which OLA can send */
#define EXTENDED_SYNC 1
#define EXTENDED_DISCOVERY 2
#define DISCOVERY_LIST 1
#define DMP_SET_PROPERTY 0x02
#define DMP_ADDRESS_TYPE 0xa1

#define OPTION_PREVIEW 0x80
#define OPTION_TERMINATED 0x40
#define OPTION_FORCE_SYNC 0x20

#define PRIORITY_DEFAULT 100

struct header {
	uint8_t preamble[16];
	uint8_t root_length[2], root_vector[4], cid[16];
	uint8_t framing_length[2], framing_vector[4];
};

struct dmp_layer {
	uint8_t length[2], vector, address_type, first_address[2], increment[2], count[2];
};

struct data_packet {
	struct header header;
	uint8_t name[64], priority, sync_address[2], sequence, options, universe[2];
	struct dmp_layer dmp;
	uint8_t start_code, slots[];
};

struct draft_packet {
	struct header header;
	uint8_t name[32], priority, sequence, universe[2];
	struct dmp_layer dmp;
	uint8_t slots[];
};

struct sync_packet {
	struct header header;
	uint8_t sequence, address[2], reserved[2];
};

struct discovery_packet {
	struct header header;
	uint8_t name[64], reserved[4];
	uint8_t length[2], vector[4], page, last_page, universes[];
};

_Static_assert(sizeof(struct data_packet) == 126 && sizeof(struct draft_packet) == 90 &&
		       sizeof(struct sync_packet) == 49 && sizeof(struct discovery_packet) == 120,
	       "the structures have no padding");

static const uint8_t preamble[16] = "\0\x10\0\0ASC-E1.17";
static const char too_short[] = "it is cut short";

/* Some programs have one CID for all their installations. */
static bool is_unique(const uint8_t *cid)
{
	static const uint8_t shared[][16] = {
		"\xc0\xde\x00\x80\xc6\x9b\x11\xe0\x95\x72\x08\x00\x20\x0c\x9a\x66", /* xLights */
		"FALCON FPP", "kyleHenselDefaul",				    /* npm's sacn */
	};

	for (size_t i = 0; i < sizeof(shared) / sizeof(shared[0]); i++) {
		if (memcmp(cid, shared[i], sizeof(shared[i])) == 0)
			return false;
	}
	return true;
}

static const char *check_data(const struct dmx_packet *packet, const struct dmp_layer *dmp)
{
	if (dmp->vector != DMP_SET_PROPERTY || dmp->address_type != DMP_ADDRESS_TYPE ||
	    get_be16(dmp->increment) != 1)
		return "its DMP layer is malformed";
	if (packet->universe < 1 || packet->universe > SACN_UNIVERSE_MAX)
		return "its universe is not from 1 to 63999";
	if (packet->priority > DMX_PRIORITY_MAX)
		return "its priority is above 200";
	if (packet->sync_address > SACN_UNIVERSE_MAX)
		return "its sync address is above 63999";
	if (packet->count > DMX_SLOTS)
		return "it has more than 512 slots";
	return NULL;
}

static const char *parse_data(const struct data_packet *data, size_t size,
			      struct dmx_packet *packet)
{
	if (size < sizeof(*data))
		return too_short;
	if (get_be16(data->dmp.count) == 0 || get_be16(data->dmp.first_address) != 0)
		return "its DMP layer is malformed";

	memcpy(packet->sender.name, data->name, sizeof(data->name));
	packet->priority = data->priority;
	packet->sync_address = get_be16(data->sync_address);
	packet->sequence = data->sequence;
	packet->preview = data->options & OPTION_PREVIEW;
	packet->terminated = data->options & OPTION_TERMINATED;
	packet->force_sync = data->options & OPTION_FORCE_SYNC;
	packet->universe = get_be16(data->universe);
	packet->start_code = data->start_code;
	packet->values = data->slots;
	packet->count = get_be16(data->dmp.count) - 1;
	return packet->count > size - sizeof(*data) ? too_short : check_data(packet, &data->dmp);
}

static const char *parse_draft(const struct draft_packet *draft, size_t size,
			       struct dmx_packet *packet)
{
	if (size < sizeof(*draft))
		return too_short;

	memcpy(packet->sender.name, draft->name, sizeof(draft->name));
	packet->priority = draft->priority ? draft->priority : PRIORITY_DEFAULT;
	packet->sequence = draft->sequence;
	packet->universe = get_be16(draft->universe);
	packet->start_code = draft->dmp.first_address[1];
	packet->values = draft->slots;
	packet->count = get_be16(draft->dmp.count);
	return packet->count > size - sizeof(*draft) ? too_short : check_data(packet, &draft->dmp);
}

static const char *parse_sync(const struct sync_packet *sync, size_t size,
			      struct dmx_packet *packet)
{
	if (size < sizeof(*sync))
		return too_short;

	packet->sequence = sync->sequence;
	packet->sync_address = get_be16(sync->address);
	packet->kind = packet->sync_address ? PACKET_SYNC : PACKET_OTHER;
	return NULL;
}

static const char *parse_discovery(const struct discovery_packet *discovery, size_t size,
				   struct dmx_packet *packet)
{
	if (size < sizeof(*discovery))
		return too_short;
	if (get_be32(discovery->vector) != DISCOVERY_LIST)
		return "its discovery vector is unknown";

	packet->kind = PACKET_DISCOVERY;
	memcpy(packet->sender.name, discovery->name, sizeof(discovery->name));
	packet->values = discovery->universes;
	packet->count = (MIN(size, SACN_PACKET_MAX) - sizeof(*discovery)) / 2;
	return NULL;
}

const char *sacn_parse(const uint8_t *bytes, size_t size, struct dmx_packet *packet)
{
	const struct header *header = (const void *)bytes;
	uint32_t root, framing;

	if (size < sizeof(preamble) || memcmp(bytes, preamble, sizeof(preamble)) != 0)
		return "it is not E1.31";
	if (size < sizeof(*header))
		return too_short;

	*packet = (struct dmx_packet){ .kind = PACKET_DATA };
	memcpy(packet->sender.cid, header->cid, sizeof(header->cid));
	packet->sender.unique_cid = is_unique(header->cid);
	root = get_be32(header->root_vector);
	framing = get_be32(header->framing_vector);

	if (root == ROOT_DATA && framing == FRAMING_DATA)
		return parse_data((const void *)bytes, size, packet);
	if (root == ROOT_DRAFT && framing == FRAMING_DATA)
		return parse_draft((const void *)bytes, size, packet);
	if (root == ROOT_EXTENDED && framing == EXTENDED_SYNC)
		return parse_sync((const void *)bytes, size, packet);
	if (root == ROOT_EXTENDED && framing == EXTENDED_DISCOVERY)
		return parse_discovery((const void *)bytes, size, packet);
	if (root != ROOT_DATA || framing != FRAMING_DRAFT_DISCOVERY)
		return "its vector is unknown";
	packet->kind = PACKET_OTHER;
	return NULL;
}

void sacn_group(unsigned int universe, bool ipv6, uint8_t address[16])
{
	static const uint8_t v4[16] = { [10] = 0xff, 0xff, 239, 255 };
	static const uint8_t v6[16] = { 0xff, 0x18, [12] = 0x83 };

	memcpy(address, ipv6 ? v6 : v4, sizeof(v4));
	put_be16(address + 14, universe);
}
