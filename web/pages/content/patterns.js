// SPDX-License-Identifier: MIT
import { attempt, useResource } from '../../core/actions.js';
import { request } from '../../core/api.js';
import { html, useState } from '../../core/view.js';
import { nameOf } from '../../core/words.js';
import { Fields, FormScope } from '../../form/fields.js';
import { useSubmit } from '../../form/submit.js';
import { narrow } from '../../form/values.js';
import { Loading } from '../../widgets/blocks.js';

/** @import { Display, Schema } from '../../core/types.js' */

/** @type {Record<string, string | undefined>} */
const PURPOSES = {
  solid: 'Every LED at once: finds dead ones',
  colors: 'One colour after another: checks their order',
  ramp: 'Dark to bright: checks the grey levels',
  grid: 'Straight lines: shows misplaced pixels',
  rows: 'One row after another: checks the scan',
  rainbow: 'Moving colour: checks for smoothness',
  walk: 'One LED after another, as they are wired',
  modules: 'Each module’s number and which way is up',
};

/** @param {string} id of a display */
export function stopPattern(id) {
  return attempt(request('DELETE', `displays/${id}/test`));
}

/** @param {{display: Display}} props */
export function StopPattern({ display }) {
  return display.source.kind === 'test' && html`<div>
    <button onClick=${() => stopPattern(display.id)}>Stop the test pattern</button>
  </div>`;
}

/** @param {{display: Display}} props */
export function PatternTool({ display }) {
  /** @type {Schema | undefined} */
  const schema = useResource('test/schema');
  const [options, setOptions] = useState({});
  const [chosen, setChosen] = useState('');
  const [error, submit] = useSubmit();
  /** @param {string} pattern */
  const show = (pattern) => {
    setChosen(pattern);
    submit(request('PUT', `displays/${display.id}/test`, { json: { pattern, ...options } }));
  };
  if (!schema) return html`<${Loading} />`;
  return html`
    <div class="patterns" role="group" aria-label="Test patterns">
      ${schema.properties?.pattern.enum?.map(String).map((pattern) => html`
        <button aria-pressed=${pattern === chosen && display.source.kind === 'test'}
          onClick=${() => show(pattern)}>
          ${nameOf(pattern)} <span class="help">${PURPOSES[pattern]}</span>
        </button>`)}
    </div>
    <${FormScope} error=${error}>
      <${Fields} schema=${narrow(schema, (key) => key !== 'pattern')} value=${options}
        onChange=${setOptions} />
    <//>`;
}
