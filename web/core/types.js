// SPDX-License-Identifier: MIT
// What the UI reads of the API's replies. The OpenAPI document describes them in full.

/**
 * @typedef {object} Status
 * @property {string} name
 * @property {string} version
 * @property {number} uptime_s
 * @property {boolean} simulated
 * @property {string} config_etag
 * @property {string[]} warnings
 * @property {{message: string}} output
 * @property {Display[]} displays
 * @property {Chain[]} chains
 * @property {Record<string, Input>} inputs
 */

/**
 * @typedef {object} Display
 * @property {string} id
 * @property {number} width
 * @property {number} height
 * @property {'mono' | 'rgb' | 'rgbw'} color
 * @property {string[]} chains
 * @property {{kind: string, reason: string, sender?: string, priority?: number,
 *   ttl_ms?: number}} source
 * @property {number} brightness
 * @property {number} effective_brightness
 * @property {boolean} blank
 * @property {boolean} power_limited
 * @property {number} [estimated_current_ma]
 * @property {number} [ambient_lux]
 * @property {number} frame_hz
 * @property {number} open_leds
 * @property {{available: boolean, running: boolean, step: number, steps: number,
 *   runs: number}} pixel_test
 * @property {Settings} [message]
 */

/**
 * @typedef {object} Chain
 * @property {string} id
 * @property {string} part
 * @property {string} bus
 * @property {boolean} simulated
 * @property {'ok' | 'degraded' | 'offline'} state
 * @property {string} [detail]
 * @property {number} leds
 * @property {('ok' | 'open_led' | 'missing' | 'unknown')[]} chips
 * @property {number} [detected_chips]
 * @property {Settings} controls
 * @property {{warnings: string[]}} [electrical]
 * @property {number} frame_hz
 * @property {number} refresh_hz
 * @property {number} [gck_hz]
 * @property {number} max_refresh_gap_ms
 * @property {number} longest_stall_ms
 * @property {number} late_slots
 * @property {number} bus_errors
 */

/**
 * @typedef {object} Input
 * @property {string} listen
 * @property {number} port
 * @property {string[]} warnings
 * @property {string} last_bad_packet
 * @property {number} packets
 * @property {number} frames
 * @property {number} lost_packets
 * @property {number} late_packets
 * @property {number} bad_packets
 * @property {number} denied_packets
 * @property {number} refused_packets
 * @property {number} kernel_drops
 * @property {number} source_timeouts
 * @property {{universe: number, sources: Sender[]}[]} [universes]
 * @property {{universe: number, name: string, address: string}[]} [unused_universes]
 * @property {Sender[]} [sources]
 */

/**
 * @typedef {object} Sender
 * @property {string} name
 * @property {string} address
 * @property {number} priority
 * @property {boolean} active
 * @property {boolean} synchronized
 * @property {number} rate_hz
 * @property {number} lost_packets
 * @property {number} late_packets
 */

/**
 * What a configuration amounts to.
 * @typedef {object} Report
 * @property {Settings} config
 * @property {ChainReport[]} chains
 * @property {DisplayReport[]} displays
 * @property {{place: string, detail: string}[]} warnings
 */

/**
 * @typedef {object} ChainReport
 * @property {string} id
 * @property {string} part
 * @property {number} chips
 * @property {number} lanes
 * @property {number} leds
 * @property {number} [frame_hz]
 * @property {number} [refresh_hz]
 * @property {Record<string, number | undefined>} electrical
 */

/**
 * @typedef {object} DisplayReport
 * @property {string} id
 * @property {number} width
 * @property {number} height
 * @property {string} color
 * @property {number} channels
 * @property {{sacn?: Span[], artnet?: Span[], ddp?: {offset: number, length: number}}} patch
 * @property {Module[]} modules
 */

/** @typedef {{universe: number, first_slot: number, last_slot: number}} Span */

/**
 * @typedef {{x: number, y: number, width: number, height: number, rotation: number,
 *   mirror: boolean, chain: string, lane: number, first_chip: number}} Module
 */

/**
 * @typedef {{path: string, label: string,
 *   lines?: {offset: number, name: string, consumer?: string}[]}} Device
 * @typedef {Record<'gpio' | 'spi' | 'i2c' | 'pwm', Device[]>} Devices
 */

/** @typedef {{x: number, y: number}} Point */

/** @typedef {{width: number, height: number, colors: number, data: Uint8Array}} Picture */

/**
 * An object whose keys only its schema knows.
 * @typedef {Record<string, any>} Settings
 */

/**
 * The part of JSON Schema that the daemon writes.
 * @typedef {{
 *   type: string | string[], title?: string, description?: string, default?: unknown,
 *   enum?: (string | number)[], anyOf?: Schema[], oneOf?: Schema[],
 *   minimum?: number, maximum?: number, items?: Schema, maxItems?: number,
 *   properties?: Record<string, Schema>, required?: string[],
 *   'x-advanced'?: boolean, 'x-hex'?: boolean, 'x-line'?: boolean,
 * }} Schema
 */

export {};
