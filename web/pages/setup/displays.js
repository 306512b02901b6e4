// SPDX-License-Identifier: MIT
// The displays' forms, each beside what it amounts to.
import { useStore } from '../../core/store.js';
import { html } from '../../core/view.js';
import { Fields, FormScope } from '../../form/fields.js';
import { useFonts } from '../../form/fonts.js';
import { withItem } from '../../form/values.js';
import { draft, edit } from './draft.js';
import { Entries } from './entries.js';
import { DisplaySummary } from './report.js';
import { member } from './variants.js';

/** @import { Settings } from '../../core/types.js' */
/** @import { Offer } from '../../form/controls.js' */
/** @import { SectionProps } from './editor.js' */

/** @param {SectionProps} props */
export function Displays({ schema, config }) {
  const { report, error } = useStore(draft);
  /** @type {string[]} */
  const ids = config.chains.flatMap((/** @type {Settings} */ chain) => chain.id ?? []);
  const used = config.displays.flatMap((/** @type {Settings} */ display) => display.chains ?? []);
  const free = ids.filter((id) => !used.includes(id));
  /** @param {string} id */
  const offer = (id) => ({ value: id, label: id });
  /** @type {Record<string, Offer[] | undefined>} */
  const offers = {
    font: useFonts(),
    chains: free.map(offer),
    chain: ids.map(offer),
    rotation: [0, 90, 180, 270].map((value) => ({ value, label: `${value}°` })),
  };

  /** @type {(display: Settings, index: number) => unknown} */
  const draw = (display, index) => {
    // During a fault, the last good drawing is still a help.
    const summary = report?.displays.find(({ id }) => id === display.id);
    return html`<div class="with-aside">
      <${Fields} place="displays[${index}]" schema=${member(schema, 'displays').items}
        value=${display} onChange=${(/** @type {Settings} */ changed) => (
          edit({ ...config, displays: withItem(config.displays, index, changed) }))} />
      <div class="stack">
        ${error && html`<p class="help">The drawing follows once the fault is mended.</p>`}
        ${summary && html`<${DisplaySummary} display=${summary} />`}
      </div>
    </div>`;
  };
  return html`<${FormScope} offer=${(/** @type {string} */ name) => offers[name]}>
    <${Entries} config=${config} noun="display" draw=${draw}
      fresh=${free.length ? { chains: free.slice(0, 1) } : {}}
      lead="A display is a rectangle of pixels on the LEDs of one or more chains." />
  <//>`;
}
