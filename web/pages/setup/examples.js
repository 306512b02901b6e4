// SPDX-License-Identifier: MIT
// The guide's first step: something to start from.
import { useResource } from '../../core/actions.js';
import { go } from '../../core/route.js';
import { Store } from '../../core/store.js';
import { html, useMemo } from '../../core/view.js';
import { nameOf } from '../../core/words.js';
import { Loading } from '../../widgets/blocks.js';
import { Leds } from '../../widgets/leds.js';
import { edit } from './draft.js';
import { ImportButton } from './json.js';

/** @import { Settings } from '../../core/types.js' */
/** @import { SectionProps } from './editor.js' */

const THUMBNAIL_PX = 112;
// A thumbnail is a sketch, with few enough LEDs to tell them apart.
const MOST_COLUMNS = 56;
const MOST_ROWS = 22;

/** @param {{display: Settings}} props */
function Thumbnail({ display }) {
  const height = Math.min(display.height, MOST_ROWS);
  const width = Math.min(Math.round(display.width * height / display.height), MOST_COLUMNS);
  const light = useMemo(() => {
    const colors = display.color?.startsWith('rgb') ? 3 : 1;
    const data = new Uint8Array(width * height * colors).map((_, i) => {
      const [x, y] = [Math.floor(i / colors) % width, Math.floor(i / colors / width)];
      return 150 + 105 * Math.cos(((x + y) / (width + height) - (i % colors) / 3) * 2 * Math.PI);
    });
    return new Store({ width, height, colors, data });
  }, []);
  return html`<${Leds} width=${width} height=${height} light=${light} tallest=${THUMBNAIL_PX}
    label="${display.width} by ${display.height} LEDs" />`;
}

/** @param {SectionProps} props */
export function Examples({ config }) {
  /** @type {{name: string, config: Settings}[] | undefined} */
  const examples = useResource('examples')?.examples;
  const next = () => go('guide/wiring');
  /** @param {Settings} example */
  const start = ({ name, chains, displays }) => {
    // All else stays, above all the address on which this page is served.
    edit({ ...config, name: config.name ?? name, chains, displays });
    next();
  };
  if (!examples) return html`<${Loading} />`;
  return html`
    <div class="examples">
      ${[...examples].sort((a, b) => a.config.chains.length - b.config.chains.length)
        .map(({ name, config: example }) => html`<div class="card" key=${name}>
        <${Thumbnail} display=${example.displays[0]} />
        <div>
          <h2>${example.name}</h2>
          <p class="help">${example.chains.map((/** @type {Settings} */ { part, bus }) => (
            `${nameOf(part)} on ${nameOf(bus.type)}`)).join(', ')}</p>
        </div>
        <button onClick=${() => start(example)}>
          Start from this<span class="unseen">${example.name}</span>
        </button>
      </div>`)}
    </div>
    <div class="row">
      <button onClick=${() => start({ chains: [], displays: [] })}>Start from nothing</button>
      <${ImportButton} onDone=${next} />
    </div>`;
}
