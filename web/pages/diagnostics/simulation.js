// SPDX-License-Identifier: MIT
// Faults to try on a simulated chain.
import { attempt } from '../../core/actions.js';
import { get, request } from '../../core/api.js';
import { html, useEffect, useId, useState } from '../../core/view.js';
import { figure, sentence } from '../../core/words.js';
import { Facts, Notice } from '../../widgets/blocks.js';

/** @import { Chain } from '../../core/types.js' */

/**
 * @typedef {{violations: number, last_violation: string | null, watchdog_trips: number,
 *   open_leds: number[], unplugged: number[]}} Sim
 */

// The reply has every LED's light, so a long chain is asked less often, in proportion.
const LEDS_PER_SECOND = 8192;

/**
 * @param {{noun: string, harm: string, mend: string, total?: number, numbers: number[],
 *   onChange: (numbers: number[]) => void}} props
 */
function Faults({ noun, harm, mend, total, numbers, onChange }) {
  const id = useId();
  /** @param {SubmitEvent & {currentTarget: HTMLFormElement}} event */
  const add = (event) => {
    event.preventDefault();
    onChange([...numbers, Number(new FormData(event.currentTarget).get('number'))]);
  };
  return html`<form class="field" onSubmit=${add}>
    <label for=${id}>Number of the ${noun}</label>
    <div class="entry">
      <input id=${id} name="number" type="number" required min="0" max=${total && total - 1}
        placeholder=${total ? `0 to ${total - 1}` : 'from 0'} />
      <button>${harm}</button>
    </div>
    <div class="row">
      ${numbers.map((number) => html`
        <button type="button" onClick=${() => onChange(numbers.filter((n) => n !== number))}>
          ${mend} ${noun} ${number}
        </button>`)}
    </div>
  </form>`;
}

/** @param {{chain: Chain, second: number}} props second is the daemon's uptime */
export function Simulation({ chain, second }) {
  const [sim, setSim] = useState(/** @type {Sim | null} */ (null));
  const [open, setOpen] = useState(false);
  const path = `chains/${chain.id}/sim`;
  useEffect(() => {
    // The stream is what reports an outage.
    if (open) get(path).then(setSim, () => {});
  }, [open, Math.floor(second / Math.ceil(chain.leds / LEDS_PER_SECOND))]);
  /** @param {Partial<Sim>} json */
  const change = (json) => attempt(request('PATCH', path, { json })
    .then(async (response) => setSim({ ...sim, ...await response.json() })));
  /** @param {{currentTarget: HTMLDetailsElement}} event */
  const toggle = (event) => setOpen(event.currentTarget.open);

  return html`<details onToggle=${toggle}>
    <summary>Simulate a fault</summary>
    ${sim && html`<div class="stack">
      <div class="fields">
        <${Faults} noun="LED" harm="Break" mend="Mend" total=${chain.leds} numbers=${sim.open_leds}
          onChange=${(/** @type {number[]} */ numbers) => change({ open_leds: numbers })} />
        <${Faults} noun="chip" harm="Unplug" mend="Plug in" numbers=${sim.unplugged}
          onChange=${(/** @type {number[]} */ numbers) => change({ unplugged: numbers })} />
      </div>
      <${Facts} facts=${{
        Violations: figure(sim.violations), 'Watchdog trips': figure(sim.watchdog_trips),
      }} />
      ${sim.last_violation && html`
        <${Notice} tone="warn">${sentence(`The chip models saw: ${sim.last_violation}`)}<//>`}
    </div>`}
  </details>`;
}
