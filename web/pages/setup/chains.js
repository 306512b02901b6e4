// SPDX-License-Identifier: MIT
// The chains' forms, which offer the devices and lines that the board has.
import { useResource } from '../../core/actions.js';
import { html } from '../../core/view.js';
import { Fields, FormScope } from '../../form/fields.js';
import { withItem } from '../../form/values.js';
import { Notice } from '../../widgets/blocks.js';
import { edit } from './draft.js';
import { Entries } from './entries.js';
import { adapt, member, schemaFor } from './variants.js';

/** @import { Devices, Schema, Settings, Status } from '../../core/types.js' */
/** @import { SectionProps } from './editor.js' */

/**
 * @param {Devices} devices
 * @param {Settings} bus
 * @returns {import('../../form/fields.js').Surroundings['offer']}
 */
function wiringOffers(devices, bus = {}) {
  const type = String(bus.type).toLowerCase();
  const kind = type === 'spi' || type === 'i2c' ? type : 'gpio';
  const wanted = kind === 'gpio' ? bus.device : bus.gpio_device;
  const chip = devices.gpio.find(({ path, label }) => (
    [path, label, path.replace('/dev/', '')].includes(wanted)));
  /** @type {Record<string, Devices['gpio'] | undefined>} */
  const lists = { device: devices[kind], gpio_device: devices.gpio, pwm_device: devices.pwm };

  return (name, schema) => {
    if ((schema.items ?? schema)['x-line']) {
      return chip?.lines?.map(({ offset, name: lineName, consumer }) => ({
        value: offset,
        label: [offset, lineName, consumer && `used by ${consumer}`]
          .filter((word) => word || word === 0).join(' · '),
      }));
    }
    const takesLabel = name !== 'device' || kind === 'gpio';
    return lists[name]?.map(({ path, label }, _, all) => ({
      // The numbers of chips change with the kernel, so a label that names just one is better.
      value: takesLabel && label && all.filter((one) => one.label === label).length === 1
        ? label : path,
      label: label ? `${path} · ${label}` : path,
    }));
  };
}

/**
 * A display that used a chain by its old name uses it by the new one.
 * @param {Settings} display
 * @param {string} from
 * @param {string} to
 */
function renameChain(display, from, to) {
  return JSON.parse(JSON.stringify(display), (key, value) => {
    if (key === 'chains') return [value].flat().map((id) => (id === from ? to : id));
    return key === 'chain' && value === from ? to : value;
  });
}

/**
 * @param {Settings} config
 * @param {number} index
 * @param {Settings} chain
 */
function withChain(config, index, chain) {
  /** @type {{chains: Settings[], displays: Settings[]}} */
  const { chains, displays } = /** @type {any} */ (config);
  const [from, to] = [chains[index].id ?? '', chain.id ?? ''];
  // While a name is being typed it may, for a moment, be another chain's.
  const renamed = from !== to &&
    !chains.some(({ id }, i) => i !== index && [from, to].includes(id));
  return {
    ...config,
    chains: withItem(chains, index, chain),
    displays: renamed ? displays.map((display) => renameChain(display, from, to)) : displays,
  };
}

/** @param {SectionProps & {status: Status}} props */
export function Chains({ schema, config, status }) {
  /** @type {Devices | undefined} */
  const devices = useResource('devices');
  /** @type {Schema[]} */
  const variants = member(schema, 'chains').items?.oneOf ?? [];
  const fresh = adapt(variants, {}, { part: member(variants[0], 'part').enum?.[0] });

  /** @type {(chain: Settings, index: number) => unknown} */
  const draw = (chain, index) => html`
    <${FormScope} offer=${devices && wiringOffers(devices, chain.bus)}>
      <${Fields} place="chains[${index}]" schema=${schemaFor(variants, chain)} value=${chain}
        onChange=${(/** @type {Settings} */ changed) => (
          edit(withChain(config, index, adapt(variants, chain, changed))))} />
    <//>`;
  return html`
    ${devices && !status.simulated && !Object.values(devices).flat().length && html`
      <${Notice} tone="warn">
        The daemon sees no GPIO, SPI or I2C device. Enable them on the board, and let its user
        open them.
      <//>`}
    <${Entries} config=${config} noun="chain" fresh=${fresh} draw=${draw}
      lead="A chain is a run of chips of one kind, and the wires from the board to them." />`;
}
