// SPDX-License-Identifier: MIT
// What the set-up page and the guide share: loading the draft, its verdict, and saving it.
import { attempt, useResource } from '../../core/actions.js';
import { token } from '../../core/api.js';
import { outage } from '../../core/live.js';
import { go } from '../../core/route.js';
import { useStore } from '../../core/store.js';
import { html, useEffect } from '../../core/view.js';
import { count, sentence } from '../../core/words.js';
import { FormScope } from '../../form/fields.js';
import { Empty, Loading, Notice } from '../../widgets/blocks.js';
import { Icon } from '../../widgets/icon.js';
import { check, draft, edit, follow, isTextAhead, isUnsaved } from './draft.js';

/** @import { Schema, Settings, Status } from '../../core/types.js' */
/** @import { Children } from '../../core/view.js' */

/** @typedef {{schema: Schema, config: Settings}} SectionProps */

// Long enough for the page to draw the section that has the fault.
const DRAWING_MS = 100;

function NeedsMainToken() {
  const action = html`<button onClick=${() => token.set('')}>Enter the main token</button>`;
  return html`<${Empty} title="This needs the main token" action=${action}>
    The content token can put things on the sign, but cannot change its set-up.
  <//>`;
}

/** @param {{saved: Settings, config: Settings}} props */
function AccessWarning({ saved, config }) {
  const changed = (/** @type {string} */ key) => saved.http?.[key] !== config.http?.[key];
  return html`
    ${changed('listen') && html`<${Notice} tone="warn">
      Saving changes the address of this page. Make sure that you can reach the new one.
    <//>`}
    ${changed('require_token') && html`<${Notice} tone="warn">
      Saving changes who needs the token. Make sure that you have it.
    <//>`}`;
}

/**
 * Draws a section of forms once the draft is there, and `children` below it.
 * @param {{status: Status, Section: (props: SectionProps) => Children, takesText?: boolean,
 *   children: Children}} props
 */
export function Editor({ status, Section, takesText, children }) {
  const state = useStore(draft);
  const reachable = !useStore(outage);
  const schema = useResource('config/schema');
  const role = useResource('access')?.role;
  useEffect(() => {
    if (role !== 'admin' || !reachable) return;
    attempt(follow());
    // The verdict may be from the outage.
    if (isUnsaved(draft.value)) check();
  }, [role, reachable, status.config_etag]);

  const { saved, config, error, report, overtaken } = state;
  if (role === 'content') return html`<${NeedsMainToken} />`;
  if (!schema || !saved || !role) return html`<${Loading} />`;
  const drop = html`<button onClick=${() => edit(config)}>Undo the JSON edits</button>`;
  return html`
    ${overtaken && html`<${Notice} tone="warn">
      Someone else has changed the configuration. Saving now replaces theirs with yours.
    <//>`}
    <${AccessWarning} saved=${saved} config=${config} />
    ${isTextAhead(state) && !takesText
      ? html`<${Notice} tone="warn" action=${drop}>
          The forms wait until <a href="#/setup/json">the JSON text</a> has no fault.
        <//>`
      : html`<${FormScope} error=${error} warnings=${error ? [] : report?.warnings}>
          <${Section} schema=${schema} config=${config} status=${status} />
        <//>`}
    ${children}`;
}

/** @param {string | undefined} path of the section that has the fault */
function showFault(path) {
  if (path) go(path);
  setTimeout(() => {
    document.querySelector('.fault')?.scrollIntoView({ block: 'center' });
    const control = document.querySelector('[aria-invalid="true"]');
    if (control instanceof HTMLElement) control.focus();
  }, DRAWING_MS);
}

/**
 * Stays in view below the forms, with the daemon's verdict and the buttons in `children`.
 * @param {{pathOf: (key: string) => string | undefined, children: Children}} props
 *   pathOf finds the section for a top-level key
 */
export function VerdictBar({ pathOf, children }) {
  const state = useStore(draft);
  const { error, report, text } = state;
  const warnings = report?.warnings.length ?? 0;
  const tone = error ? 'bad' : warnings ? 'warn' : 'good';
  const path = text === null ? pathOf(error?.place.split(/[.[]/)[0] ?? '') : 'setup/json';
  return html`<div class="verdict ${tone}">
    <${Icon} name=${tone} />
    <p role="status">
      ${error ? sentence(error.fault) : isUnsaved(state) ? 'Unsaved changes' : 'All is saved'}
      ${!error && warnings > 0 &&
        html`, with <a href="#/setup/report">${count(warnings, 'warning')}</a>`}
    </p>
    <div class="row">
      ${error?.place && html`<button onClick=${() => showFault(path)}>Show me</button>`}
      ${children}
    </div>
  </div>`;
}

/** On the other pages, a reminder. */
export function UnsavedReminder() {
  const action = html`<a href="#/setup">Back to set-up</a>`;
  return isUnsaved(useStore(draft)) && html`<${Notice} tone="warn" action=${action}>
    Your changes to the set-up are not saved yet.
  <//>`;
}
