// SPDX-License-Identifier: MIT
// What the draft amounts to: layout, what to enter in a sender, speed, current and heat.
import { useStore } from '../../core/store.js';
import { html } from '../../core/view.js';
import {
  count, figure, frequency, nameOf, range, runsOf, sentence, shapeOf,
} from '../../core/words.js';
import { Card, Facts, Loading, Notice, Table } from '../../widgets/blocks.js';
import { draft } from './draft.js';
import { Drawing } from './drawing.js';

/** @import { ChainReport, DisplayReport, Settings, Span } from '../../core/types.js' */

/**
 * Neighbouring universes with the same slots share a row.
 * @param {string} protocol
 * @param {Span[]} spans
 */
function spanRows(protocol, spans = []) {
  return runsOf(spans, (a, b) => a.first_slot === b.first_slot && a.last_slot === b.last_slot)
    .map((run) => [
      nameOf(protocol),
      range(run[0].universe, run[run.length - 1].universe),
      range(run[0].first_slot, run[0].last_slot),
    ]);
}

/** @param {{display: DisplayReport}} props */
function SenderSettings({ display: { patch, channels } }) {
  const rows = [...spanRows('sacn', patch.sacn), ...spanRows('artnet', patch.artnet)];
  if (!rows.length && !patch.ddp) {
    return html`<p class="help">It takes no stream, only content from this page or over HTTP.</p>`;
  }
  return html`
    ${rows.length > 0 && html`<${Table} label="Universes and slots" rows=${rows}
      headings=${['Protocol', 'Universes', 'Slots']} />`}
    ${patch.ddp && html`
      <p>DDP: ${count(patch.ddp.length, 'byte')} from offset ${patch.ddp.offset}</p>`}
    <p class="help">
      ${count(channels, 'channel')}, row by row from the top left. The sign undoes its own wiring,
      so describe it to the sender as a plain matrix.
    </p>`;
}

/** @param {{display: DisplayReport}} props */
export function DisplaySummary({ display }) {
  const settings = useStore(draft).report?.config.displays
    .find((/** @type {Settings} */ { id }) => id === display.id);
  return html`
    <div class="stack">
      <h3>Layout</h3>
      <${Drawing} display=${display} plain=${!settings?.layout} />
    </div>
    <div class="stack">
      <h3>Enter this in the sender</h3>
      <${SenderSettings} display=${display} />
    </div>`;
}

/** @param {{chain: ChainReport}} props */
function ChainSummary({ chain }) {
  const { electrical } = chain;
  const note = `${chain.chips * chain.lanes} × ${nameOf(chain.part)} · ${count(chain.leds, 'LED')}`;
  return html`<${Card} title="Chain ${chain.id}" note=${note}>
    <${Facts} facts=${{
      'New frames, at most': figure(chain.frame_hz, 'frames/s'),
      Refresh: frequency(chain.refresh_hz || undefined),
      'LED current': figure(electrical.led_current_ma, 'mA'),
      'Ground current': figure(electrical.ground_current_ma, 'mA a chip'),
      Dissipation: figure(electrical.dissipation_w, 'W a chip', 3),
      'Greatest ambient': figure(electrical.max_ambient_c, '°C'),
    }} />
    ${electrical.max_ambient_c === undefined && html`<p class="help">
      Fill in the chain’s electrical values to have its current and heat checked.
    </p>`}
  <//>`;
}

export function Summary() {
  const { report, error } = useStore(draft);
  if (error) return html`<${Notice} tone="info">The report follows once the fault is mended.<//>`;
  if (!report) return html`<${Loading} />`;
  return html`
    ${!report.chains.length && html`<${Notice} tone="info">With no chain, no pin is driven.<//>`}
    ${report.warnings.map(({ place, detail }) => html`
      <${Notice} tone="warn">${sentence(detail)} <code>${place}</code><//>`)}
    ${report.displays.map((display) => html`
      <${Card} title="Display ${display.id}" note=${shapeOf(display)}>
        <div class="columns"><${DisplaySummary} display=${display} /></div>
      <//>`)}
    ${report.chains.map((chain) => html`<${ChainSummary} chain=${chain} />`)}`;
}
