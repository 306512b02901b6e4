// SPDX-License-Identifier: MIT
#include "daemon/notify.h"
#include "daemon/sign/internal.h"

#include <stdlib.h>

#define POLL_MS 100

static void on_stream_frame(void *context, size_t display, enum protocol protocol,
			    const struct stream_frame *frame)
{
	struct sign *sign = context;

	display_stream_frame(sign->roster.displays[display], SOURCE_SACN + protocol, frame);
}

static void on_stream_ended(void *context, size_t display, enum protocol protocol)
{
	struct sign *sign = context;

	display_stream_ended(sign->roster.displays[display], SOURCE_SACN + protocol);
}

static void on_state_changed(void *context)
{
	struct sign *sign = context;

	roster_save_state(&sign->roster);
}

int sign_new(uv_loop_t *loop, const struct sign_options *options, struct sign **result,
	     struct error *error)
{
	struct sign *sign = calloc(1, sizeof(*sign));
	int ret;

	if (!sign)
		return fail_no_memory(error);
	sign->loop = loop;
	sign->options = *options;
	sign->started_ns = monotonic_ns();
	uv_timer_init(loop, &sign->timer);
	sign->net = net_new(loop, &(struct net_listener){ on_stream_frame, on_stream_ended, sign });
	sign->roster.output = &sign->output;
	sign->roster.state = state_open(loop, options->state_dir);
	sign->roster.host = (struct display_host){ loop, fonts_new(), on_state_changed, sign };
	if (!sign->net || !sign->roster.state || !sign->roster.host.fonts)
		ret = fail_no_memory(error);
	else
		ret = output_start(&sign->output, options->simulate, error);
	*result = sign;
	return ret;
}

static void on_poll(uv_timer_t *timer)
{
	struct sign *sign = container_of(timer, struct sign, timer);

	output_poll(&sign->output);
	for (unsigned int i = 0; i < sign->roster.feed_count; i++)
		feed_poll(sign->roster.feeds[i]);
	for (unsigned int i = 0; i < sign->roster.display_count; i++)
		display_poll(sign->roster.displays[i]);
	sign_notify_status(sign);
	if (output_is_advancing(&sign->output))
		notify_alive();
}

int sign_start(struct sign *sign, struct config *config, sign_serve_fn *serve, void *context,
	       struct error *error)
{
	int ret;

	sign->config = config;
	sign->serve = serve;
	sign->server = context;
	ret = sign_run_first_config(sign, error);
	if (!ret)
		uv_timer_start(&sign->timer, on_poll, 0, POLL_MS);
	return ret;
}

void sign_warn(struct sign *sign, const char *text)
{
	free(sign->warning);
	sign->warning = text ? strdup(text) : NULL;
}

void sign_stop(struct sign *sign)
{
	sign->stopped = true;
	roster_release(&sign->roster);
	output_stop(&sign->output);
	if (sign->net)
		net_close(sign->net);
	state_close(sign->roster.state);
	uv_close((uv_handle_t *)&sign->timer, NULL);
}

void sign_free(struct sign *sign)
{
	fonts_free(sign->roster.host.fonts);
	config_free(sign->config);
	free(sign->warning);
	free(sign);
}

uv_loop_t *sign_loop(struct sign *sign)
{
	return sign->loop;
}

const struct sign_options *sign_options(const struct sign *sign)
{
	return &sign->options;
}

struct fonts *sign_fonts(struct sign *sign)
{
	return sign->roster.host.fonts;
}

const struct config *sign_config(const struct sign *sign)
{
	return sign->config;
}

struct display *sign_display(struct sign *sign, const char *id)
{
	return roster_display(&sign->roster, id);
}

struct feed *sign_feed(struct sign *sign, const char *id)
{
	for (unsigned int i = 0; i < sign->roster.display_count; i++)
		display_flush(sign->roster.displays[i]);
	return roster_feed(&sign->roster, id);
}
