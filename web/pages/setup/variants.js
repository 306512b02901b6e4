// SPDX-License-Identifier: MIT
// A chain's schema has one variant for each family of parts on each type of bus.
import { findChoice } from '../../form/values.js';

/** @import { Schema, Settings } from '../../core/types.js' */

/**
 * @param {Schema} schema
 * @param {string[]} keys
 */
export function member(schema, ...keys) {
  return keys.reduce((outer, key) => outer.properties?.[key] ?? { type: 'object' }, schema);
}

/**
 * @param {Schema} schema
 * @param {string} key
 * @param {Partial<Schema>} changes
 * @returns {Schema}
 */
function withMember(schema, key, changes) {
  const properties = { ...schema.properties, [key]: { ...member(schema, key), ...changes } };
  return { ...schema, properties };
}

/**
 * The chain's own variant, but offering every part, and every bus that its part can use.
 * @param {Schema[]} variants
 * @param {Settings} chain
 */
export function schemaFor(variants, chain) {
  const family = variants.filter((one) => findChoice(member(one, 'part'), chain.part));
  const own = family.find((one) => findChoice(member(one, 'bus', 'type'), chain.bus?.type)) ??
    family[0] ?? variants[0];
  const parts = new Set(variants.flatMap((one) => member(one, 'part').enum ?? []));
  const types = family.flatMap((one) => member(one, 'bus', 'type').enum ?? []);
  return withMember(withMember(own, 'part', { enum: [...parts].sort() }),
    'bus', withMember(member(own, 'bus'), 'type', { enum: types }));
}

/**
 * Keeps the settings that mean the same in both schemas.
 * @param {Settings} settings
 * @param {Schema} from
 * @param {Schema} to
 */
function carry(settings, from, to) {
  return Object.fromEntries(Object.entries(settings).flatMap(([key, value]) => {
    const { title } = member(from, key);
    // By title first: "device" of a GPIO bus is "gpio_device" of an SPI bus.
    const twin = Object.keys(to.properties ?? {})
      .find((other) => member(to, other).title === title);
    return twin ? [[twin, value]] : [];
  }));
}

/**
 * After a change of part or bus, takes out what the form no longer has a field for.
 * @param {Schema[]} variants
 * @param {Settings} before
 * @param {Settings} after
 * @returns {Settings}
 */
export function adapt(variants, before, after) {
  if (before.part === after.part && before.bus?.type === after.bus?.type) return after;
  const from = schemaFor(variants, before);
  const to = schemaFor(variants, after);
  const types = member(to, 'bus', 'type');
  const bus = carry(after.bus ?? {}, member(from, 'bus'), member(to, 'bus'));
  const type = findChoice(types, bus.type) ?? types.enum?.[0];
  return { ...carry(after, from, to), bus: { ...bus, type } };
}
