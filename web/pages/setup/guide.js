// SPDX-License-Identifier: MIT
// From a new install to a correct picture, in steps made of the set-up page's sections.
import { go } from '../../core/route.js';
import { useStore } from '../../core/store.js';
import { html } from '../../core/view.js';
import { sentence, shapeOf } from '../../core/words.js';
import { Card, Notice, PageHead } from '../../widgets/blocks.js';
import { LiveDisplay } from '../../widgets/leds.js';
import { PatternTool, StopPattern, stopPattern } from '../content/patterns.js';
import { Chains } from './chains.js';
import { Displays } from './displays.js';
import { draft, isUnsaved, save } from './draft.js';
import { Editor, VerdictBar } from './editor.js';
import { Examples } from './examples.js';
import { Summary } from './report.js';
import { sectionOf } from './setup.js';

/** @import { Status } from '../../core/types.js' */

/** @param {{status: Status}} props */
function Trial({ status }) {
  return html`
    ${status.chains.filter((chain) => chain.detail).map(({ id, detail }) => html`
      <${Notice} tone="bad" action=${html`<a href="#/guide/wiring">Change the wiring</a>`}>
        ${sentence(`Chain ${id}: ${detail}`)}
      <//>`)}
    ${status.displays.map((display) => html`<div class="split" key=${display.id}>
      <${Card} title=${display.id} note=${shapeOf(display)}>
        <${LiveDisplay} display=${display} />
        <p class="muted">
          If the real sign is dark, check <a href="#/guide/wiring">the wiring</a>. If it is
          scrambled, or its colours are swapped, change <a href="#/guide/picture">the layout</a>.
        </p>
        <${StopPattern} display=${display} />
      <//>
      <div class="card"><${PatternTool} display=${display} /></div>
    </div>`)}`;
}

const STEPS = [
  { name: 'start', label: 'Start', title: 'Which is most like your sign?', Section: Examples },
  { name: 'wiring', label: 'Wiring', title: 'How is it wired?', Section: Chains },
  { name: 'picture', label: 'Picture', title: 'Where are the pixels?', Section: Displays },
  { name: 'review', label: 'Review', title: 'Is this right?', Section: Summary },
  { name: 'test', label: 'Test', title: 'Does the sign look like this?', Section: Trial },
];

/** @param {string} key at the top of the configuration */
function stepOf(key) {
  return { chains: 'guide/wiring', displays: 'guide/picture' }[key] ?? sectionOf(key);
}

/** @param {{status: Status, index: number}} props */
function Onward({ status, index }) {
  const state = useStore(draft);
  const { Section } = STEPS[index];
  const next = () => go(`guide/${STEPS[index + 1].name}`);
  const finish = async () => {
    // A pattern that was left on would hide every sender.
    await Promise.all(status.displays.map(({ id }) => stopPattern(id)));
    go('overview');
  };
  if (isUnsaved(state) && (Section === Summary || Section === Trial)) {
    return !state.error?.place && html`<button class="primary" aria-disabled=${state.saving}
      onClick=${async () => await save() && go('guide/test')}>Save and start</button>`;
  }
  return Section === Trial
    ? html`<button class="primary" onClick=${finish}>Finish</button>`
    : html`<button class="primary" onClick=${next}>Next</button>`;
}

/** @param {{status: Status, path: string[]}} props */
export function Guide({ status, path }) {
  const index = Math.max(STEPS.findIndex(({ name }) => name === path[0]), 0);
  return html`
    <nav aria-label="Steps"><ol class="steps">
      ${STEPS.map(({ name, label }, i) => html`<li class=${i <= index ? 'reached' : ''}>
        <a href="#/guide/${name}" aria-current=${i === index ? 'step' : undefined}>${label}</a>
      </li>`)}
    </ol></nav>
    <${PageHead} title=${STEPS[index].title}
      lead=${index === 0 && 'The next steps fit it to yours. Nothing changes until you save.'} />
    <${Editor} status=${status} Section=${STEPS[index].Section}>
      ${index > 0 && html`<${VerdictBar} pathOf=${stepOf}>
        <a class="button" href="#/guide/${STEPS[index - 1].name}">Back</a>
        <${Onward} status=${status} index=${index} />
      <//>`}
    <//>`;
}
