// SPDX-License-Identifier: MIT
// The list of chains or of displays: a card for each, and a button for one more.
import { html } from '../../core/view.js';
import { withItem } from '../../form/values.js';
import { Card } from '../../widgets/blocks.js';
import { Icon } from '../../widgets/icon.js';
import { edit } from './draft.js';

/** @import { Settings } from '../../core/types.js' */
/** @import { Children } from '../../core/view.js' */

/**
 * @param {Settings[]} entries
 * @param {string} stem
 */
function freeId(entries, stem) {
  let number = 1;
  while (entries.some(({ id }) => id === `${stem}${number}`)) number++;
  return `${stem}${number}`;
}

/**
 * @param {{config: Settings, noun: 'chain' | 'display', lead: string, fresh: Settings,
 *   draw: (entry: Settings, index: number) => Children}} props
 */
export function Entries({ config, noun, lead, fresh, draw }) {
  const key = `${noun}s`;
  /** @type {Settings[]} */
  const entries = config[key];
  /** @type {(index: number, entry?: Settings) => void} */
  const put = (index, entry) => edit({ ...config, [key]: withItem(entries, index, entry) });
  const add = () => put(entries.length, { id: freeId(entries, noun), ...fresh });
  /** @param {number} index */
  const remover = (index) => html`<button class="quiet"
    aria-label="Remove ${noun} ${entries[index].id}" onClick=${() => put(index)}>Remove</button>`;
  return html`
    <p class="muted">${lead}</p>
    ${entries.map((entry, i) => html`
      <${Card} title=${entry.id || `New ${noun}`} aside=${remover(i)}>${draw(entry, i)}<//>`)}
    <div><button onClick=${add}><${Icon} name="add" />Add a ${noun}</button></div>`;
}
