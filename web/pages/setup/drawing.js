// SPDX-License-Identifier: MIT
// A display's modules from the front: their order, which way up they are, and the wiring.
import { html, useId } from '../../core/view.js';
import { count } from '../../core/words.js';

/** @import { DisplayReport, Module, Point } from '../../core/types.js' */

// The corner that a module's top left one comes to, at each quarter turn.
const CORNERS = [[0, 0], [1, 0], [1, 1], [0, 1]];
const MOST_ROWS = 8;

/** @param {Module} module */
function middle({ x, y, width, height }) {
  return { x: x + width / 2, y: y + height / 2 };
}

/**
 * Each module with the one that feeds it, which is none for the first of a lane.
 * @param {Module[]} modules
 */
function withFeeders(modules) {
  /** @type {Map<string, Module>} */
  const lastOfLane = new Map();
  return modules.map((module, index) => ({ module, index }))
    .sort((a, b) => a.module.first_chip - b.module.first_chip)
    .map(({ module, index }) => {
      const lane = `${module.chain} ${module.lane}`;
      const feeder = lastOfLane.get(lane);
      lastOfLane.set(lane, module);
      return { module, index, feeder };
    });
}

/**
 * @param {{from: Point, to: Point, clear: number, head: string}} props
 *   clear is the room left at each end
 */
function Arrow({ from, to, clear, head }) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const share = clear / Math.hypot(dx, dy);
  return html`<line class="wire ${dx && dy ? 'return' : ''}" marker-end="url(#${head})"
    x1=${from.x + dx * share} y1=${from.y + dy * share}
    x2=${to.x - dx * share} y2=${to.y - dy * share} />`;
}

/** @param {{module: Module, first: boolean, unit: number}} props */
function Tile({ module, first, unit }) {
  const { x, y, width, height, rotation, mirror, chain, lane, first_chip: chip } = module;
  const [right, bottom] = CORNERS[(rotation / 90 + Number(mirror)) % 4];
  const gap = unit * 0.04;
  const inset = unit * 0.17;
  return html`<g class="tile ${first ? 'first' : ''}">
    <title>Chain ${chain}, lane ${lane}, from chip ${chip}</title>
    <rect x=${x + gap} y=${y + gap} width=${width - 2 * gap} height=${height - 2 * gap}
      rx=${2 * gap} />
    <circle r=${unit * 0.06} cx=${right ? x + width - inset : x + inset}
      cy=${bottom ? y + height - inset : y + inset} />
  </g>`;
}

/** @param {{display: DisplayReport, unit: number, head: string}} props */
function Modules({ display, unit, head }) {
  const wired = withFeeders(display.modules);
  return html`
    ${wired.map(({ module, feeder }) => html`
      <${Tile} module=${module} first=${!feeder} unit=${unit} />`)}
    ${wired.map(({ module, feeder }) => feeder && html`
      <${Arrow} from=${middle(feeder)} to=${middle(module)} clear=${unit * 0.36} head=${head} />`)}
    ${wired.map(({ module, index }) => html`
      <text ...${middle(module)} font-size=${unit * 0.36}>${index}</text>`)}`;
}

/** @param {{display: DisplayReport, rows: number, head: string}} props */
function Rows({ display: { width, height }, rows, head }) {
  const ys = Array.from({ length: rows }, (_, row) => (row + 0.5) * height / rows);
  return html`
    <g class="tile"><rect width=${width} height=${height} /></g>
    ${ys.map((y) => html`
      <${Arrow} from=${{ x: 0, y }} to=${{ x: width, y }} clear=${width / 20} head=${head} />`)}`;
}

/**
 * @param {{display: DisplayReport, plain: boolean}} props plain is for one with no layout at all
 */
export function Drawing({ display, plain }) {
  const { width, height, modules } = display;
  const head = useId();
  if (!modules.length && !plain) return html`<p class="help">It has no modules to draw.</p>`;
  const rows = Math.min(height, MOST_ROWS, Math.ceil(height / width * 16));
  // All sizes follow the narrowest side of a module.
  const unit = Math.min(Math.max(width, height) / 4, plain ? height / rows * 1.5 : Infinity,
    ...modules.map((module) => Math.min(module.width, module.height)));
  const label = plain ? 'Row by row' : `${count(modules.length, 'module')} in wire order`;
  return html`<figure class="drawing">
    <svg viewBox="0 0 ${width} ${height}" role="img" aria-label=${label}
      stroke-width=${unit * 0.04}>
      <marker id=${head} viewBox="0 0 8 8" refX="6" refY="4" markerWidth="5" markerHeight="5"
        orient="auto"><path d="M0 0l8 4-8 4z" /></marker>
      <${plain ? Rows : Modules} display=${display} rows=${rows} unit=${unit} head=${head} />
    </svg>
    <figcaption class="help">
      ${plain ? 'With no layout, the LEDs run along each row, from the top left.'
        : `From the front. Data enters at ${modules.length > 1 ? 'each' : 'the'} filled module and
          follows the arrows. The dot is a module’s own top left corner.`}
    </figcaption>
  </figure>`;
}
