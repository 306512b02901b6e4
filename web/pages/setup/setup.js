// SPDX-License-Identifier: MIT
// The whole configuration, in sections.
import { attempt } from '../../core/actions.js';
import { useStore } from '../../core/store.js';
import { html } from '../../core/view.js';
import { PageHead, Tabs } from '../../widgets/blocks.js';
import { Chains } from './chains.js';
import { Displays } from './displays.js';
import { discard, draft, isUnsaved, save } from './draft.js';
import { Editor, VerdictBar } from './editor.js';
import { General, STREAM_KEYS, Streams } from './general.js';
import { Json } from './json.js';
import { Summary } from './report.js';

/** @import { Status } from '../../core/types.js' */

const SECTIONS = [
  { name: 'chains', title: 'Chains', Section: Chains },
  { name: 'displays', title: 'Displays', Section: Displays },
  { name: 'inputs', title: 'Inputs', Section: Streams },
  { name: 'general', title: 'General', Section: General },
  { name: 'report', title: 'Report', Section: Summary },
  { name: 'json', title: 'JSON', Section: Json },
];

/** @param {string} key at the top of the configuration */
export function sectionOf(key) {
  if (key === 'chains' || key === 'displays') return `setup/${key}`;
  return STREAM_KEYS.includes(key) ? 'setup/inputs' : 'setup/general';
}

/** @param {{status: Status, path: string[]}} props */
export function Setup({ status, path }) {
  const state = useStore(draft);
  const section = SECTIONS.find(({ name }) => name === path[0]) ?? SECTIONS[0];
  const tabs = SECTIONS.map(({ name, title }) => (
    { path: `setup/${name}`, title, current: name === section.name }));
  return html`
    <${PageHead} title="Set-up"><a href="#/guide">Start from an example</a><//>
    <${Tabs} label="Sections" tabs=${tabs} />
    <${Editor} status=${status} Section=${section.Section} takesText=${section.Section === Json}>
      ${isUnsaved(state) && html`<${VerdictBar} pathOf=${sectionOf}>
        <button onClick=${() => attempt(discard())}>Discard</button>
        ${!state.error?.place && html`
          <button class="primary" aria-disabled=${state.saving} onClick=${save}>Save</button>`}
      <//>`}
    <//>`;
}
