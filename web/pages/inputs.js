// SPDX-License-Identifier: MIT
// Who is sending, on which universes, and what gets lost on the way.
import { html } from '../core/view.js';
import { count, figure, nameOf, ranges, runsOf, sentence } from '../core/words.js';
import { Badge, Card, Empty, Facts, Notice, PageHead, Table } from '../widgets/blocks.js';

/** @import { Input, Sender, Status } from '../core/types.js' */

/** @typedef {Sender & {universe?: number}} Stream */

/** @param {{name: string, address: string}} props */
function SenderName({ name, address }) {
  return name ? html`<bdi>${name}</bdi> <span class="muted">${address}</span>` : address;
}

/** @param {Stream} stream */
function identity({ address, name, priority, active, synchronized }) {
  return JSON.stringify([address, name, priority, active, synchronized]);
}

/**
 * One row for each sender's universes, since a wall has hundreds.
 * @param {{streams: Stream[]}} props
 */
function Senders({ streams }) {
  const sorted = [...streams].sort((a, b) => identity(a).localeCompare(identity(b)));
  const rows = runsOf(sorted, (a, b) => identity(a) === identity(b)).map((run) => {
    const [{ name, address, priority, active, synchronized }] = run;
    /** @param {'rate_hz' | 'lost_packets' | 'late_packets'} key */
    const total = (key) => run.reduce((sum, stream) => sum + stream[key], 0);
    return [
      html`<${SenderName} name=${name} address=${address} />`,
      html`<${Badge} tone=${active ? 'good' : undefined}>${active ? 'In use' : 'Standing by'}<//>`,
      ranges(run.flatMap((stream) => stream.universe ?? [])) || '–',
      priority,
      `${figure(total('rate_hz') / run.length, 'Hz')}${synchronized ? ', in sync' : ''}`,
      figure(total('lost_packets')),
      figure(total('late_packets')),
    ];
  });
  return html`<${Table} label="Senders" rows=${rows}
    headings=${['Sender', 'State', 'Universes', 'Priority', 'Rate', 'Lost', 'Late']} />`;
}

/** @param {number[]} numbers */
function universeList(numbers) {
  return `universe${numbers.length > 1 ? 's' : ''} ${ranges(numbers)}`;
}

/** @param {{input: Input}} props */
function Universes({ input: { universes = [], unused_universes: unused = [] } }) {
  const silent = universes.filter(({ sources }) => !sources.length).map(({ universe }) => universe);
  const strays = [...unused].sort((a, b) => a.address.localeCompare(b.address) ||
    a.universe - b.universe);
  return html`
    ${runsOf(strays, (a, b) => a.address === b.address && a.name === b.name).map((run) => html`
      <${Notice} tone="warn" action=${html`<a href="#/setup/report">What to enter</a>`}>
        <${SenderName} ...${run[0]} />
        ${` sends ${universeList(run.map(({ universe }) => universe))}, which no display uses.`}
      <//>`)}
    ${silent.length > 0 && html`
      <${Notice} tone="info">Nothing is arriving on ${universeList(silent)}.<//>`}`;
}

/** @param {{protocol: string, input: Input}} props */
function Protocol({ protocol, input }) {
  /** @type {Stream[]} */
  const streams = input.sources ?? (input.universes ?? []).flatMap(
    ({ universe, sources }) => sources.map((sender) => ({ ...sender, universe })));
  const note = [
    `UDP port ${input.port} on ${input.listen || 'every address'}`,
    ...(input.universes ? [count(input.universes.length, 'universe')] : []),
  ].join(' · ');
  const state = html`<${Badge} tone=${streams.length ? 'good' : undefined}>
    ${streams.length ? 'Receiving' : 'Listening'}
  <//>`;
  return html`<${Card} title=${nameOf(protocol)} note=${note} aside=${state}>
    ${input.warnings.map((warning) => html`<${Notice} tone="warn">${sentence(warning)}<//>`)}
    <${Universes} input=${input} />
    ${streams.length > 0 && html`<${Senders} streams=${streams} />`}
    <${Facts} facts=${{
      Packets: figure(input.packets),
      Frames: figure(input.frames),
      Lost: figure(input.lost_packets),
      Late: figure(input.late_packets),
      Malformed: figure(input.bad_packets),
      'Kernel drops': figure(input.kernel_drops),
      'Senders lost': figure(input.source_timeouts),
      'Not allowed': figure(input.denied_packets || undefined),
      'Too many senders': figure(input.refused_packets || undefined),
    }} />
    ${input.last_bad_packet && html`
      <p class="muted">${sentence(`The last malformed packet: ${input.last_bad_packet}`)}</p>`}
  <//>`;
}

/** @param {{status: Status}} props */
export function Inputs({ status }) {
  const inputs = Object.entries(status.inputs);
  const action = html`<a class="button" href="#/setup/displays">Set up displays</a>`;
  return html`
    <${PageHead} title="Inputs" />
    ${inputs.map(([protocol, input]) => html`
      <${Protocol} key=${protocol} protocol=${protocol} input=${input} />`)}
    ${!inputs.length && html`<${Empty} title="No display takes a stream" action=${action}>
      Turn on sACN, Art-Net or DDP for a display, and its senders will appear here.
    <//>`}`;
}
