// SPDX-License-Identifier: MIT
// Finding what is broken: LEDs, chips and wires.
import { attempt, download, useResource } from '../../core/actions.js';
import { request } from '../../core/api.js';
import { html, useState } from '../../core/view.js';
import { count, figure, frequency, nameOf, ranges, sentence } from '../../core/words.js';
import { Fields, FormScope } from '../../form/fields.js';
import { useSubmit } from '../../form/submit.js';
import { Card, Facts, Notice, PageHead } from '../../widgets/blocks.js';
import { ChainState, NoDisplays } from '../../widgets/sign.js';
import { PixelTest } from './pixel-test.js';
import { Simulation } from './simulation.js';

/** @import { Chain, Schema, Settings, Status } from '../../core/types.js' */

const HEALTH = {
  ok: { tone: 'good', text: 'Working' },
  open_led: { tone: 'warn', text: 'With an open LED' },
  missing: { tone: 'bad', text: 'Not answering' },
  unknown: { tone: '', text: 'Not reporting their health' },
};

/**
 * The squares repeat in colour what the lines below them say.
 * @param {{chips: Chain['chips']}} props
 */
function ChipHealth({ chips }) {
  const lines = Object.entries(HEALTH).map(([health, { tone, text }]) => (
    { tone, text, numbers: chips.flatMap((chip, i) => (chip === health ? [i] : [])) }));
  return html`
    <div class="chips" aria-hidden="true">
      ${chips.map((health, i) => html`<span class=${HEALTH[health].tone}>${i}</span>`)}
    </div>
    <ul class="legend">
      ${lines.filter(({ numbers }) => numbers.length).map(({ tone, text, numbers }) => html`
        <li class=${tone}>${text}: chip${numbers.length > 1 && 's'} ${ranges(numbers)}</li>`)}
    </ul>`;
}

/**
 * What a part can do besides showing frames, such as gain, blinking and relays.
 * @param {{chain: Chain}} props
 */
function Controls({ chain }) {
  /** @type {Schema | undefined} */
  const schema = useResource(`chains/${chain.id}/schema`, chain.part);
  const [edited, setEdited] = useState(/** @type {Settings | null} */ (null));
  const [error, submit] = useSubmit();
  const value = edited ?? chain.controls;
  /** @param {Event} event */
  const apply = async (event) => {
    event.preventDefault();
    // To a PATCH, a key that is left out means "as it is", not the default.
    const json = Object.fromEntries(Object.entries(schema?.properties ?? {})
      .map(([key, member]) => [key, value[key] ?? (member.items ? [] : member.default)]));
    const change = request('PATCH', `chains/${chain.id}`, { json });
    await submit(change, 'the controls were applied');
    change.then(() => setEdited(null), () => {});
  };
  return schema && html`<details>
    <summary>Controls</summary>
    <form class="stack" noValidate onSubmit=${apply}>
      <${FormScope} error=${error}>
        <${Fields} schema=${schema} value=${value} onChange=${setEdited} />
      <//>
      <div><button class="primary">Apply</button></div>
    </form>
  </details>`;
}

/** @param {string} id of a chain */
async function downloadTrace(id) {
  download(await (await request('GET', `chains/${id}/trace`)).blob(), `${id}.vcd`);
}

/** @param {{chain: Chain, status: Status}} props */
function ChainCard({ chain, status }) {
  const note = `${nameOf(chain.part)} on ${nameOf(chain.bus)} · ${count(chain.leds, 'LED')}`;
  return html`<${Card} title="Chain ${chain.id}" note=${note}
    aside=${html`<${ChainState} chain=${chain} />`}>
    ${chain.detail && html`
      <${Notice} tone=${chain.state === 'offline' ? 'bad' : 'warn'}>${sentence(chain.detail)}<//>`}
    ${chain.electrical?.warnings.map((text) => html`<${Notice} tone="warn">${sentence(text)}<//>`)}
    <${ChipHealth} chips=${chain.chips} />
    <${Facts} facts=${{
      'New frames': figure(chain.frame_hz, 'frames/s'),
      Refresh: frequency(chain.refresh_hz),
      GCK: frequency(chain.gck_hz),
      'Longest gap': figure(chain.max_refresh_gap_ms, 'ms'),
      'Longest stall': figure(chain.longest_stall_ms, 'ms'),
      'Late slots': figure(chain.late_slots),
      'Bus errors': figure(chain.bus_errors),
      'Chips detected': figure(chain.detected_chips),
    }} />
    <div class="row">
      <button onClick=${() => attempt(downloadTrace(chain.id))}>Download trace</button>
      <span class="help">The signals on the wires, as a VCD file for PulseView.</span>
    </div>
    ${Object.keys(chain.controls).length > 0 && html`<${Controls} chain=${chain} />`}
    ${chain.simulated && html`<${Simulation} chain=${chain} second=${status.uptime_s} />`}
  <//>`;
}

/** @param {{status: Status}} props */
export function Diagnostics({ status }) {
  // Those that can be tested come first.
  const displays = [...status.displays]
    .sort((a, b) => Number(b.pixel_test.available) - Number(a.pixel_test.available));
  return html`
    <${PageHead} title="Diagnostics" />
    ${!displays.length && html`<${NoDisplays} />`}
    <div class="columns">
      ${displays.map((display) => html`<${PixelTest} key=${display.id} display=${display} />`)}
    </div>
    <div class="columns">
      ${status.chains.map((chain) => html`
        <${ChainCard} key=${chain.id} chain=${chain} status=${status} />`)}
    </div>`;
}
