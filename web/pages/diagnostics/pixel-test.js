// SPDX-License-Identifier: MIT
import { attempt, useResource } from '../../core/actions.js';
import { request } from '../../core/api.js';
import { refreshStatus } from '../../core/live.js';
import { html, useState } from '../../core/view.js';
import { count, shapeOf } from '../../core/words.js';
import { Card, Notice, Table } from '../../widgets/blocks.js';
import { LiveDisplay, Rings } from '../../widgets/leds.js';

/** @import { Display, Point } from '../../core/types.js' */

/** @typedef {Point & {chain: string, led: number}} OpenLed */

const PROGRESS_MS = 150;
// A loose connector opens hundreds at once.
const MOST_LISTED = 24;

/** @param {{open: OpenLed[]}} props */
function Findings({ open }) {
  if (!open.length) return html`<${Notice} tone="good">The last test found no open LED.<//>`;
  const rows = open.slice(0, MOST_LISTED).map(({ x, y, chain, led }) => (
    [`x ${x}, y ${y}`, chain, led]));
  return html`
    <${Notice} tone="warn">
      The last test found ${count(open.length, 'open LED')}, ringed on the picture.
      ${open.length > MOST_LISTED && ` These are the first ${MOST_LISTED}.`}
    <//>
    <${Table} label="Open LEDs" headings=${['Pixel', 'Chain', 'LED']} rows=${rows} />`;
}

/** @param {{display: Display}} props */
export function PixelTest({ display }) {
  const { id, width, height, pixel_test: test } = display;
  /** @type {{open: OpenLed[]} | undefined} */
  const faults = useResource(`displays/${id}/faults`, `${test.runs} ${display.open_leds}`);
  const [asked, setAsked] = useState(false);
  const running = asked || test.running;
  const run = async () => {
    if (running) return;
    setAsked(true);
    const progress = setInterval(refreshStatus, PROGRESS_MS);
    await attempt(request('POST', `displays/${id}/pixel-test`));
    clearInterval(progress);
    setAsked(false);
  };

  return html`<${Card} title="Display ${id}" note=${shapeOf(display)}>
    <${LiveDisplay} display=${display}>
      <${Rings} width=${width} height=${height} points=${faults?.open ?? []} />
    <//>
    ${test.available ? html`<div class="row">
      <button class="primary" aria-disabled=${running} onClick=${run}>Run the pixel test</button>
      ${running && html`
        <progress aria-label="Pixel test" max=${test.steps || 1} value=${test.step} />`}
    </div>` : html`<p class="muted">
      Its chips cannot find open LEDs: that takes a MAX6978 or a sibling with DOUT wired. Look for
      them with <a href="#/content/${id}/test">a solid test pattern</a>.
    </p>`}
    <div class="stack" role="status">
      ${!running && test.runs > 0 && faults && html`<${Findings} open=${faults.open} />`}
    </div>
  <//>`;
}
