// SPDX-License-Identifier: MIT
// Settings as values: between a control's text and JSON, and changed without being mutated.

/** @import { Schema, Settings } from '../core/types.js' */

const DECIMAL = /^-?(\d+[.,]?\d*|[.,]\d+)$/;

/**
 * A copy with one key changed; undefined takes the key out, so that its default applies.
 * @param {Settings} settings
 * @param {string} key
 * @param {unknown} value
 */
export function withKey(settings, key, value) {
  const copy = { ...settings, [key]: value };
  if (value === undefined) delete copy[key];
  return copy;
}

/**
 * A copy with one item changed; undefined takes the item out.
 * @template T
 * @param {T[]} items
 * @param {number} index
 * @param {T | undefined} value
 */
export function withItem(items, index, value) {
  return [...items.slice(0, index), ...(value === undefined ? [] : [value]),
    ...items.slice(index + 1)];
}

/**
 * Whether two JSON values are equal, whatever the order of their keys.
 * @param {any} a
 * @param {any} b
 * @returns {boolean}
 */
export function same(a, b) {
  if (a === b) return true;
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => same(a[key], b[key]));
}

/**
 * The daemon reads a choice in any letter case, and a number also from text.
 * @param {Schema} schema
 * @param {unknown} value
 */
export function findChoice(schema, value) {
  const text = String(value).toLowerCase();
  return schema.enum?.find((choice) => choice === text || choice === Number(text));
}

/**
 * What is no number stays text, for the daemon to find fault with.
 * @param {Schema} schema
 * @param {string} text
 * @returns {unknown} undefined for no text
 */
export function parse(schema, text) {
  const { items } = schema;
  if (schema.type === 'string') return text || undefined;
  const word = text.trim();
  if (!word) return undefined;
  if (items) return word.split(/[,;\s]+/).filter(Boolean).map((item) => parse(items, item));
  return DECIMAL.test(word) ? Number(word.replace(',', '.')) : word;
}

/**
 * @param {Schema} schema
 * @param {unknown} value
 * @returns {string}
 */
export function format(schema, value) {
  const { items = schema } = schema;
  if (Array.isArray(value)) return value.map((item) => format(items, item)).join(', ');
  if (schema['x-hex'] && typeof value === 'number') return `0x${value.toString(16).toUpperCase()}`;
  return String(value ?? '');
}

/**
 * Whether a place, such as "chains[0].bus.din", is another or lies inside it.
 * @param {string | undefined} place
 * @param {string} outer
 */
export function isWithin(place, outer) {
  return Boolean(place?.startsWith(outer)) && /^($|[.[])/.test(place?.slice(outer.length) ?? '');
}

/**
 * A schema of only some of an object's keys.
 * @param {Schema} schema
 * @param {(key: string) => boolean} wanted
 * @returns {Schema}
 */
export function narrow(schema, wanted) {
  const entries = Object.entries(schema.properties ?? {}).filter(([key]) => wanted(key));
  return { ...schema, properties: Object.fromEntries(entries) };
}
