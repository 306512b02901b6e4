// SPDX-License-Identifier: MIT
import { attempt, newestOnly } from '../../core/actions.js';
import { request } from '../../core/api.js';
import { Store } from '../../core/store.js';
import { html, useMemo, useRef, useState } from '../../core/view.js';
import { Leds, Rings } from '../../widgets/leds.js';
import { putFrame, RemovePicture } from './frame.js';
import { fill, stroke } from './painting.js';

/** @import { Display, Picture, Point } from '../../core/types.js' */
/** @import { Brush } from './painting.js' */

const BLACK = '#000000';
const GREYS = { Full: '#ffffff', Half: '#b0b0b0', Dim: '#606060', Off: BLACK };
const COLORS = {
  White: '#ffffff', Red: '#ff0000', Amber: '#ffb000', Green: '#00ff00', Blue: '#0000ff', Off: BLACK,
};
const CHANNELS = { mono: 1, rgb: 3, rgbw: 4 };

/** @type {Record<string, Point | undefined>} */
const ARROWS = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/**
 * Takes the pointer and the keyboard, over a board of LEDs.
 * @param {{width: number, height: number, onStroke: (from: Point, to: Point) => void}} props
 */
function Surface({ width, height, onStroke }) {
  const [cursor, setCursor] = useState({ x: 0, y: 0 });
  const last = useRef(/** @type {Point | null} */ (null));

  /** @param {PointerEvent & {currentTarget: HTMLElement}} event */
  const point = ({ type, button, pointerId, clientX, clientY, currentTarget }) => {
    const begins = type === 'pointerdown' && button === 0;
    if (begins) currentTarget.setPointerCapture(pointerId);
    else if (!last.current) return;
    const box = currentTarget.getBoundingClientRect();
    const at = {
      x: Math.floor((clientX - box.left) / box.width * width),
      y: Math.floor((clientY - box.top) / box.height * height),
    };
    onStroke(last.current ?? at, at);
    last.current = at;
  };
  /** @param {KeyboardEvent} event */
  const press = (event) => {
    const step = ARROWS[event.key];
    if (!step && event.key !== ' ' && event.key !== 'Enter') return;
    event.preventDefault();
    const to = {
      x: (cursor.x + (step?.x ?? 0) + width) % width,
      y: (cursor.y + (step?.y ?? 0) + height) % height,
    };
    setCursor(to);
    if (!step || event.shiftKey) onStroke(to, to);
  };

  return html`<div class="surface" role="application" tabindex="0" aria-label="Painting surface"
    aria-describedby="paint-help" onKeyDown=${press} onPointerDown=${point} onPointerMove=${point}
    onLostPointerCapture=${() => (last.current = null)}>
    <${Rings} width=${width} height=${height} points=${[cursor]} />
    <span class="unseen" aria-live="polite">x ${cursor.x}, y ${cursor.y}</span>
  </div>`;
}

/** @param {{mono: boolean, brush: Brush, onChange: (brush: Brush) => void}} props */
function Palette({ mono, brush, onChange }) {
  /** @param {{currentTarget: HTMLInputElement}} event */
  const mix = (event) => onChange({ ...brush, color: event.currentTarget.value });
  /** @param {{currentTarget: HTMLInputElement}} event */
  const resize = (event) => onChange({ ...brush, size: event.currentTarget.valueAsNumber });
  return html`
    <div class="row palette" role="group" aria-label="Paint">
      ${Object.entries(mono ? GREYS : COLORS).map(([name, color]) => html`
        <button aria-pressed=${color === brush.color}
          onClick=${() => onChange({ ...brush, color })}>
          <span class="dab" style=${{ background: color }} />${name}
        </button>`)}
      ${!mono && html`<label class="button">
        <input type="color" value=${brush.color} onInput=${mix} />Other
      </label>`}
    </div>
    <div class="slider">
      <label>Brush size<input type="range" min="1" max="16" value=${brush.size}
        onInput=${resize} /></label>
      <span class="level" aria-hidden="true">${brush.size}</span>
    </div>`;
}

/** @param {{display: Display}} props */
export function PaintTool({ display: { id, width, height, color } }) {
  const [brush, setBrush] = useState({ color: '#ffffff', size: 1 });
  const { picture, light, send } = useMemo(() => {
    const colors = CHANNELS[color];
    const data = new Uint8Array(width * height * colors);
    return {
      picture: { width, height, colors, data },
      light: new Store(/** @type {Picture | null} */ (null)),
      send: newestOnly(() => putFrame(id, data, 'application/octet-stream')),
    };
  }, []);
  /** @param {() => void} paint */
  const change = (paint) => {
    paint();
    light.set({ ...picture });
    send(null);
  };
  /** @type {(from: Point, to: Point) => void} */
  const onStroke = (from, to) => change(() => stroke(picture, from, to, brush));
  const copy = async () => {
    const bytes = await (await request('GET', `displays/${id}/frame`)).arrayBuffer();
    change(() => picture.data.set(new Uint8Array(bytes)));
  };

  return html`
    <${Leds} width=${width} height=${height} light=${light} label="The painting">
      <${Surface} width=${width} height=${height} onStroke=${onStroke} />
    <//>
    <p class="help" id="paint-help">
      Each stroke goes to the sign. By keyboard, arrows move, and Space or Shift paints.
    </p>
    <${Palette} mono=${color === 'mono'} brush=${brush} onChange=${setBrush} />
    <div class="row">
      <button onClick=${() => change(() => fill(picture, brush.color))}>Fill</button>
      <button onClick=${() => change(() => fill(picture, BLACK))}>Clear</button>
      <button onClick=${() => attempt(copy())}>Copy from the sign</button>
      <${RemovePicture} id=${id} />
    </div>`;
}
