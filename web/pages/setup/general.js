// SPDX-License-Identifier: MIT
// The settings at the top of the configuration.
import { html } from '../../core/view.js';
import { Fields } from '../../form/fields.js';
import { narrow, withKey } from '../../form/values.js';
import { Card } from '../../widgets/blocks.js';
import { edit } from './draft.js';
import { Tokens } from './tokens.js';
import { member } from './variants.js';

/** @import { Settings } from '../../core/types.js' */
/** @import { SectionProps } from './editor.js' */

export const STREAM_KEYS = ['sacn', 'artnet', 'ddp', 'input'];
const ELSEWHERE = ['$schema', 'version', 'chains', 'displays', ...STREAM_KEYS];

/**
 * These groups always apply, so one with nothing set is left out.
 * @param {SectionProps & {keys: string[]}} props
 */
function Groups({ schema, config, keys }) {
  return keys.map((key) => html`
    <${Card} title=${member(schema, key).title} note=${member(schema, key).description}>
      <${Fields} place=${key} schema=${member(schema, key)} value=${config[key]}
        onChange=${(/** @type {Settings} */ group) => (
          edit(withKey(config, key, Object.keys(group).length ? group : undefined)))} />
    <//>`);
}

/** @param {SectionProps} props */
export function Streams(props) {
  return html`
    <p class="muted">
      These are for all displays. Set universes <a href="#/setup/displays">for each one</a>.
    </p>
    <${Groups} ...${props} keys=${STREAM_KEYS} />`;
}

/** @param {SectionProps} props */
export function General({ schema, config }) {
  const keys = Object.keys(schema.properties ?? {}).filter((key) => !ELSEWHERE.includes(key));
  const groups = keys.filter((key) => member(schema, key).type === 'object');
  const singles = narrow(schema, (key) => keys.includes(key) && !groups.includes(key));
  return html`
    <${Card} title="This sign"><${Fields} schema=${singles} value=${config} onChange=${edit} /><//>
    <${Groups} schema=${schema} config=${config} keys=${groups} />
    <${Tokens} />`;
}
