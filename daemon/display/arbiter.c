// SPDX-License-Identifier: MIT
#include "daemon/display/arbiter.h"

static bool is_stream(enum source_kind kind)
{
	return kind >= SOURCE_SACN && kind <= SOURCE_DDP;
}

static bool competes(const struct arbiter *arbiter, enum source_kind kind)
{
	return arbiter->claims[kind].active && (is_stream(kind) || !arbiter->quiet);
}

/* Why one source beats another, or NULL if it does not. */
static const char *beats(const struct arbiter *arbiter, enum source_kind one,
			 enum source_kind other)
{
	const struct claim *a = &arbiter->claims[one], *b = &arbiter->claims[other];

	if (a->priority != b->priority)
		return a->priority > b->priority ? "it has the highest priority" : NULL;
	if (is_stream(one) != is_stream(other))
		return is_stream(one) ? "a live stream beats stored content of equal priority" :
					NULL;
	/* Taking the newer of two streams would flicker between them. */
	if (is_stream(one))
		return a->serial < b->serial ? "it began before a stream of equal priority" : NULL;
	return a->serial > b->serial ? "it is newer than other content of equal priority" : NULL;
}

/* The best source but for one, and but for a test pattern. */
static enum source_kind best_but(const struct arbiter *arbiter, enum source_kind excluded)
{
	enum source_kind best = SOURCE_NONE;

	for (enum source_kind kind = SOURCE_SACN; kind <= SOURCE_MESSAGE; kind++) {
		if (kind != excluded && competes(arbiter, kind) &&
		    (best == SOURCE_NONE || beats(arbiter, kind, best)))
			best = kind;
	}
	return best;
}

static void fall_back(struct arbiter *arbiter, enum source_kind lost, uint64_t now_ns)
{
	if (best_but(arbiter, SOURCE_NONE) != SOURCE_NONE)
		return;
	arbiter->lost = lost;
	arbiter->starting = false;
	arbiter->fallback_ns = now_ns;
}

static void end_fallback(struct arbiter *arbiter)
{
	arbiter->lost = SOURCE_NONE;
	arbiter->starting = false;
}

void arbiter_init(struct arbiter *arbiter, const struct display_config *config, uint64_t now_ns)
{
	*arbiter = (struct arbiter){
		.config = config,
		.contact_ns = NEVER,
		.starting = true,
		.fallback_ns = now_ns,
	};
}

void arbiter_offer(struct arbiter *arbiter, enum source_kind kind, unsigned int priority,
		   uint64_t expires_ns)
{
	struct claim *claim = &arbiter->claims[kind];

	if (!claim->active || !is_stream(kind))
		claim->serial = ++arbiter->serial;
	claim->active = true;
	claim->priority = priority;
	claim->expires_ns = expires_ns;
	if (kind != SOURCE_TEST)
		end_fallback(arbiter);
}

void arbiter_withdraw(struct arbiter *arbiter, enum source_kind kind)
{
	arbiter->claims[kind].active = false;
}

void arbiter_lose(struct arbiter *arbiter, enum source_kind kind, uint64_t now_ns)
{
	if (!arbiter->claims[kind].active)
		return;
	arbiter_withdraw(arbiter, kind);
	fall_back(arbiter, kind, now_ns);
}

void arbiter_contact(struct arbiter *arbiter, uint64_t now_ns)
{
	arbiter->contact_ns = now_ns;
	arbiter->quiet = false;
	if (arbiter->lost == SOURCE_HTTP || best_but(arbiter, SOURCE_NONE) != SOURCE_NONE)
		end_fallback(arbiter);
}

static uint64_t watch_controller(struct arbiter *arbiter, uint64_t now_ns)
{
	const struct display_config *config = arbiter->config;
	uint64_t deadline_ns = arbiter->contact_ns + config->http_timeout_ms * NS_PER_MS;

	if (!config->http_timeout_ms || config->on_loss == ON_LOSS_HOLD) {
		/* A new configuration may have taken the timeout away. */
		if (arbiter->quiet)
			arbiter_contact(arbiter, now_ns);
		return NEVER;
	}
	if (arbiter->quiet || arbiter->contact_ns == NEVER)
		return NEVER;
	if (now_ns < deadline_ns)
		return deadline_ns;
	arbiter->quiet = true;
	fall_back(arbiter, SOURCE_HTTP, now_ns);
	return NEVER;
}

static uint64_t expire_fallback(struct arbiter *arbiter, uint64_t now_ns)
{
	const struct display_config *config = arbiter->config;
	uint64_t ttl_ns = 0;

	if (arbiter->starting)
		ttl_ns = config->startup_message.ttl_ms * NS_PER_MS;
	else if (arbiter->lost != SOURCE_NONE && config->on_loss == ON_LOSS_MESSAGE)
		ttl_ns = config->loss_message.ttl_ms * NS_PER_MS;
	if (ttl_ns && now_ns < arbiter->fallback_ns + ttl_ns)
		return arbiter->fallback_ns + ttl_ns;
	if (ttl_ns)
		end_fallback(arbiter);
	return NEVER;
}

uint64_t arbiter_advance(struct arbiter *arbiter, uint64_t now_ns)
{
	uint64_t next_ns = NEVER, deadline_ns;

	for (enum source_kind kind = SOURCE_NONE; kind < SOURCE_KINDS; kind++) {
		struct claim *claim = &arbiter->claims[kind];

		if (claim->active && now_ns >= claim->expires_ns)
			claim->active = false;
		if (claim->active)
			next_ns = MIN(next_ns, claim->expires_ns);
	}
	deadline_ns = watch_controller(arbiter, now_ns);
	next_ns = MIN(next_ns, deadline_ns);
	deadline_ns = expire_fallback(arbiter, now_ns);
	return MIN(next_ns, deadline_ns);
}

static struct verdict fallback_verdict(const struct arbiter *arbiter)
{
	const struct display_config *config = arbiter->config;
	const char *loss = is_stream(arbiter->lost) ? "the stream was lost" :
						      "the HTTP controller has gone quiet";

	if (arbiter->starting && config->startup_message.given)
		return (struct verdict){ SLOT_STARTUP, SOURCE_MESSAGE,
					 .reason = "it is the start-up message" };
	if (arbiter->lost == SOURCE_NONE)
		return (struct verdict){ .reason = "nothing is being sent" };
	if (config->on_loss == ON_LOSS_HOLD)
		return (struct verdict){
			arbiter->lost, .reason = "the stream was lost, and its last frame is held"
		};
	if (config->on_loss == ON_LOSS_MESSAGE)
		return (struct verdict){ SLOT_LOSS, SOURCE_MESSAGE, .reason = loss };
	return (struct verdict){ .reason = loss };
}

struct verdict arbiter_verdict(const struct arbiter *arbiter)
{
	enum source_kind best = best_but(arbiter, SOURCE_NONE), second = best_but(arbiter, best);

	if (arbiter->blank)
		return (struct verdict){ .reason = "the display is blanked" };
	if (arbiter->claims[SOURCE_TEST].active)
		return (struct verdict){ SOURCE_TEST, SOURCE_TEST,
					 .reason = "a test pattern beats all else" };
	if (best == SOURCE_NONE)
		return fallback_verdict(arbiter);
	return (struct verdict){ best, best, &arbiter->claims[best],
				 second == SOURCE_NONE ? "it is the only source" :
							 beats(arbiter, best, second) };
}
