// SPDX-License-Identifier: MIT
// Each display live, with its brightness, and the health of the whole.
import { newestOnly } from '../core/actions.js';
import { request } from '../core/api.js';
import { html, useMemo, useState } from '../core/view.js';
import {
  count, duration, figure, frequency, nameOf, percent, sentence, shapeOf,
} from '../core/words.js';
import { Badge, Card, Facts, Notice, PageHead, Switch, Table } from '../widgets/blocks.js';
import { LiveDisplay } from '../widgets/leds.js';
import { ChainState, NoDisplays, Showing } from '../widgets/sign.js';

/** @import { Chain, Display, Status } from '../core/types.js' */

/**
 * All that needs attention, each with the page that says more.
 * @param {Status} status
 */
function troublesOf({ warnings, chains, displays, inputs }) {
  /** @type {(text: string, page?: string, tone?: string) => Record<string, string | undefined>} */
  const trouble = (text, page, tone = 'warn') => ({ text: sentence(text), page, tone });
  return [
    ...chains.filter(({ state }) => state !== 'ok').map(({ id, state, detail }) => trouble(
      `Chain ${id} is ${state}: ${detail}`, 'diagnostics', state === 'offline' ? 'bad' : 'warn')),
    ...chains.filter(({ id, state, chips }) => state === 'ok' && chips.includes('open_led') &&
      !displays.some((display) => display.open_leds && display.chains.includes(id)))
      .map(({ id }) => trouble(`Chain ${id} reports an open LED`, 'diagnostics')),
    ...displays.filter((display) => display.open_leds).map((display) => trouble(
      `Display ${display.id} has ${count(display.open_leds, 'open LED')}`, 'diagnostics')),
    // On a shared network, other signs' universes are nothing to worry about in themselves.
    ...Object.entries(inputs).filter(([, { unused_universes: unused, universes }]) => (
      unused?.length && universes?.some(({ sources }) => !sources.length)))
      .map(([protocol]) => trouble(
        `${nameOf(protocol)} arrives on a universe that no display uses`, 'inputs')),
    ...[...new Set([...warnings, ...Object.values(inputs).flatMap((input) => input.warnings)])]
      .map((warning) => trouble(warning)),
  ];
}

/** @param {{display: Display}} props */
function Dimmer({ display }) {
  /** @param {object} json */
  const patch = (json) => request('PATCH', `displays/${display.id}`, { json });
  const send = useMemo(() => newestOnly(patch), [display.id]);
  // What the user asked for stands in for the status until that has caught up.
  const [asked, setAsked] = useState({});
  const { brightness, blank } = { ...display, ...asked };
  /** @param {Partial<Display>} change */
  const ask = (change) => {
    setAsked({ ...asked, ...change });
    send({ ...asked, ...change }).then(() => setAsked({}));
  };
  /** @param {{currentTarget: HTMLInputElement}} event */
  const slide = (event) => ask({ brightness: event.currentTarget.valueAsNumber / 100 });

  return html`<div class="slider" role="group" aria-label="Light of ${display.id}">
    <label>
      Brightness
      <input type="range" min="0" max="100" value=${Math.round(brightness * 100)}
        onInput=${slide} />
    </label>
    <span class="level" aria-hidden="true">${percent(brightness)}</span>
    <${Switch} label="Blank" checked=${blank}
      onChange=${(/** @type {boolean} */ on) => ask({ blank: on })} />
  </div>`;
}

/** @param {{display: Display}} props */
function DisplayCard({ display }) {
  const { brightness, effective_brightness: effective, estimated_current_ma: current } = display;
  const dimmed = !display.blank && Math.abs(effective - brightness) > 0.01;
  const figures = [
    display.frame_hz ? figure(display.frame_hz, 'frames/s', 0) : 'still',
    current !== undefined && `about ${figure(current / 1000, 'A', 2)}`,
    figure(display.ambient_lux, 'lux', 0),
    dimmed && `${display.power_limited ? 'power budget holds it' : 'now'} at ${percent(effective)}`,
  ].filter(Boolean).join(' · ');
  return html`<${Card} title=${display.id} note=${shapeOf(display)}
    aside=${html`<span class="muted">${figures}</span>`}>
    <${LiveDisplay} display=${display} />
    <${Showing} display=${display} />
    <${Dimmer} display=${display} />
  <//>`;
}

/** @param {{chains: Chain[]}} props */
function ChainTable({ chains }) {
  const rows = chains.map((chain) => [
    html`<strong>${chain.id}</strong>`,
    html`<${ChainState} chain=${chain} />`,
    `${nameOf(chain.part)}, ${count(chain.leds, 'LED')}`,
    figure(chain.frame_hz, 'frames/s'),
    frequency(chain.refresh_hz),
    figure(chain.max_refresh_gap_ms, 'ms'),
  ]);
  return html`<${Table} label="Chains" rows=${rows}
    headings=${['Chain', 'State', 'Chips', 'New frames', 'Refresh', 'Longest gap']} />`;
}

/** @param {{status: Status}} props */
export function Overview({ status }) {
  const troubles = troublesOf(status);
  const verdict = troubles.length
    ? html`<${Badge} tone="warn">${count(troubles.length, 'thing')} to check<//>`
    : html`<${Badge} tone="good">All is well<//>`;
  return html`
    <${PageHead} title="Overview">${status.displays.length > 0 && verdict}<//>
    ${troubles.map(({ text, page, tone }) => html`<${Notice} tone=${tone}
      action=${page && html`<a href="#/${page}">See ${page}</a>`}>${text}<//>`)}
    ${!status.displays.length && html`<${NoDisplays} />`}
    <div class="displays">
      ${status.displays.map((display) => html`
        <${DisplayCard} key=${display.id} display=${display} />`)}
    </div>
    <${Card} title="Health">
      ${status.chains.length > 0 && html`<${ChainTable} chains=${status.chains} />`}
      <${Facts} facts=${{ 'Running for': duration(status.uptime_s), Version: status.version }} />
      <p class="muted">${sentence(`Output thread: ${status.output.message}`)}</p>
    <//>`;
}
