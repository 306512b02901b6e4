// SPDX-License-Identifier: MIT
#include "daemon/http/events.h"

#include "daemon/http/media.h"
#include "daemon/http/reply.h"
#include "daemon/http/router.h"
#include "daemon/http/server.h"

#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>

#define STREAMS_MAX 32
#define TICK_MS 50
#define TICKS_PER_STATUS 20
/* A display with more channels than this is looked at less often, in proportion. */
#define CHANNELS_PER_TICK 49152
#define BLOCK_BYTES (16u << 10)

/* The status, then each display's preview. */
#define TOPIC_STATUS 0
#define TOPIC_COUNT (1 + CONFIG_MAX_DISPLAYS)

struct event {
	unsigned int users;
	size_t size;
	char text[];
};

struct topic {
	struct event *event;
	/* What a preview's event shows. */
	char id[ID_SIZE];
	struct frame *light;
};

struct stream {
	LIST_ENTRY(stream) link;
	struct events *events;
	struct request *request;
	uint32_t wanted, due; /* a bit for each topic */
	unsigned int topic;   /* the one that it had last */
	struct event *event;  /* being sent */
	size_t sent;
	bool ended;
};

struct events {
	struct sign *sign;
	uv_timer_t timer;
	unsigned int ticks;
	LIST_HEAD(, stream) streams;
	unsigned int stream_count;
	struct topic topics[TOPIC_COUNT];
};

static void drop_event(struct event **event)
{
	if (*event && --(*event)->users == 0)
		free(*event);
	*event = NULL;
}

static void clear_topic(struct topic *topic)
{
	drop_event(&topic->event);
	free(topic->light);
	topic->light = NULL;
}

/* Takes the value. */
static void publish(struct events *events, unsigned int topic, const char *name, json_t *value)
{
	char *data = reply_format_json(value);
	size_t room = data ? strlen(name) + strlen(data) + sizeof("event: \ndata: \n\n") : 0;
	struct event *event = data ? malloc(sizeof(*event) + room) : NULL;
	struct stream *stream;

	if (event) {
		event->users = 1;
		event->size = snprintf(event->text, room, "event: %s\ndata: %s\n\n", name, data);
	}
	free(data);
	drop_event(&events->topics[topic].event);
	events->topics[topic].event = event;
	LIST_FOREACH(stream, &events->streams, link) {
		stream->due |= stream->wanted & BIT(topic);
		if (stream->due)
			request_wake(stream->request);
	}
}

static bool shows(const struct topic *topic, const char *id, const struct frame *light)
{
	return topic->event && topic->light && strcmp(topic->id, id) == 0 &&
	       memcmp(&topic->light->shape, &light->shape, sizeof(light->shape)) == 0 &&
	       memcmp(topic->light->data, light->data, shape_channels(light->shape)) == 0;
}

static void preview(struct events *events, unsigned int index, const struct display_config *config)
{
	struct topic *topic = &events->topics[index];
	struct shape shape = display_config_shape(config);
	struct frame *light;

	if (topic->event && events->ticks % DIV_ROUND_UP(shape_channels(shape), CHANNELS_PER_TICK))
		return;
	light = frame_new(shape, 8);
	if (!light)
		return;
	display_light(sign_display(events->sign, config->id), light);
	if (!shows(topic, config->id, light))
		publish(events, index, "preview",
			json_pack("{s:s, s:i, s:i, s:i, s:o}", "id", config->id, "width",
				  shape.width, "height", shape.height, "colors", shape.colors,
				  "data", media_base64(light->data, shape_channels(shape))));
	free(topic->light);
	topic->light = light;
	memcpy(topic->id, config->id, sizeof(topic->id));
}

static void on_tick(uv_timer_t *timer)
{
	struct events *events = container_of(timer, struct events, timer);
	const struct config *config = sign_config(events->sign);
	struct stream *stream;
	uint32_t wanted = 0;

	/* This is also the heartbeat, without which a client's leaving would go unnoticed. */
	if (events->ticks % TICKS_PER_STATUS == 0)
		publish(events, TOPIC_STATUS, "status", sign_status(events->sign));
	LIST_FOREACH(stream, &events->streams, link)
		wanted |= stream->wanted;
	for (unsigned int i = 1; i < TOPIC_COUNT; i++) {
		if (i <= config->display_count && (wanted & BIT(i)))
			preview(events, i, &config->displays[i - 1]);
		else
			clear_topic(&events->topics[i]);
	}
	events->ticks++;
}

/* Topics take turns, so that a busy one cannot keep the others from a slow client. */
static void take_next_event(struct stream *stream)
{
	while (stream->due && !stream->event) {
		stream->topic = (stream->topic + 1) % TOPIC_COUNT;
		if (stream->due & BIT(stream->topic))
			stream->event = stream->events->topics[stream->topic].event;
		stream->due &= ~BIT(stream->topic);
	}
	if (stream->event)
		stream->event->users++;
	stream->sent = 0;
}

static ssize_t read_stream(void *context, uint64_t position, char *buffer, size_t room)
{
	struct stream *stream = context;
	size_t size;

	if (stream->ended)
		return MHD_CONTENT_READER_END_OF_STREAM;
	client_allow(stream->request->client, 0);
	if (!stream->event)
		take_next_event(stream);
	if (!stream->event) {
		/* Otherwise libmicrohttpd would ask again at once, for ever. */
		request_sleep(stream->request);
		return 0;
	}
	size = MIN(room, stream->event->size - stream->sent);
	memcpy(buffer, stream->event->text + stream->sent, size);
	stream->sent += size;
	if (stream->sent == stream->event->size)
		drop_event(&stream->event);
	return size;
}

static void release_stream(void *data)
{
	struct stream *stream = data;
	struct events *events = stream->events;

	drop_event(&stream->event);
	LIST_REMOVE(stream, link);
	if (--events->stream_count)
		return;
	uv_timer_stop(&events->timer);
	for (size_t i = 0; i < TOPIC_COUNT; i++)
		clear_topic(&events->topics[i]);
}

static void start_stream(struct request *request, struct stream *stream, bool previews)
{
	struct events *events = request->http->events;
	int unsent = BLOCK_BYTES;

	stream->events = events;
	stream->request = request;
	stream->wanted = stream->due = previews ? BIT(TOPIC_COUNT) - 1 : BIT(TOPIC_STATUS);
	stream->topic = TOPIC_COUNT - 1;
	LIST_INSERT_HEAD(&events->streams, stream, link);
	events->stream_count++;
	/* All start afresh, so that the newcomer's first status is not a second old. */
	events->ticks = 0;
	on_tick(&events->timer);
	uv_timer_start(&events->timer, on_tick, TICK_MS, TICK_MS);

	/* Old pictures must not queue in the kernel either. */
	setsockopt(request->client->fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &unsent, sizeof(unsent));
	reply_with(request, 200, "text/event-stream",
		   MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_BYTES, read_stream,
						     stream, NULL),
		   BLOCK_BYTES);
	reply_header(request, "X-Accel-Buffering", "no");
}

void get_events(struct request *request)
{
	static const char *const answers[] = { "false", "true", NULL };
	static const struct setting query[] = {
		{ .key = "previews",
		  .type = SETTING_CHOICE,
		  .size = sizeof(unsigned int),
		  .choices = answers,
		  .fallback = true },
		{ 0 },
	};
	unsigned int previews = 0;
	struct stream *stream;

	if (!request_query(request, query, &previews))
		return;
	if (request->http->events->stream_count == STREAMS_MAX) {
		reply_busy(request, "too many event streams are open");
		return;
	}
	stream = request_attach(request, sizeof(*stream), release_stream);
	if (stream)
		start_stream(request, stream, previews);
}

struct events *events_new(struct sign *sign)
{
	struct events *events = calloc(1, sizeof(*events));

	if (!events)
		return NULL;
	events->sign = sign;
	uv_timer_init(sign_loop(sign), &events->timer);
	return events;
}

void events_end_streams(struct events *events)
{
	struct stream *stream;

	LIST_FOREACH(stream, &events->streams, link) {
		stream->ended = true;
		request_wake(stream->request);
	}
}

static void on_closed(uv_handle_t *handle)
{
	free(container_of(handle, struct events, timer));
}

void events_close(struct events *events)
{
	uv_close((uv_handle_t *)&events->timer, on_closed);
}
