// SPDX-License-Identifier: MIT
// The configuration that is being edited. It outlives the page, and the daemon checks each change.
import { announce } from '../../core/actions.js';
import { ApiError, request } from '../../core/api.js';
import { refreshStatus } from '../../core/live.js';
import { Store } from '../../core/store.js';
import { same } from '../../form/values.js';

/** @import { Report, Settings } from '../../core/types.js' */

/**
 * @typedef {object} Draft
 * @property {Settings | null} saved as the daemon has it; null until that is known
 * @property {string} etag of that
 * @property {Settings} config what the forms show
 * @property {string | null} text as typed in the JSON view; once checked, config follows it
 * @property {Report | null} report of the newest version that had no fault
 * @property {ApiError | null} error
 * @property {boolean} checking
 * @property {boolean} saving
 * @property {boolean} overtaken the daemon's configuration has changed since this one began
 */

const TYPING_PAUSE_MS = 250;

export const draft = new Store(/** @type {Draft} */ ({
  saved: null,
  etag: '',
  config: {},
  text: null,
  report: null,
  error: null,
  checking: false,
  saving: false,
  overtaken: false,
}));

let timer = 0;
let edits = 0;

/**
 * Whether the JSON view has text that the forms cannot show.
 * @param {Draft} state
 */
export function isTextAhead({ text, checking, error }) {
  return text !== null && (checking || error !== null);
}

/** @param {Draft} state */
export function isUnsaved(state) {
  return state.saved !== null && (isTextAhead(state) || !same(state.config, state.saved));
}

addEventListener('beforeunload', (event) => {
  if (isUnsaved(draft.value)) event.preventDefault();
});

function body() {
  return draft.value.text ?? JSON.stringify(draft.value.config);
}

/**
 * @param {BodyInit} text
 * @returns {Promise<Report>}
 */
async function reportOn(text) {
  return (await request('POST', 'config/check', { body: text })).json();
}

export async function check() {
  const own = ++edits;
  const outcome = await reportOn(body()).then(
    (report) => ({ report, error: null, ...(draft.value.text && { config: report.config }) }),
    (error) => ({ error: ApiError.from(error) }));
  if (own === edits) draft.update({ ...outcome, checking: false });
}

/** @param {Partial<Draft>} changes */
function change(changes, delay = TYPING_PAUSE_MS) {
  edits++;
  draft.update({ ...changes, checking: true });
  clearTimeout(timer);
  timer = setTimeout(check, delay);
}

/** @param {Settings} config */
export function edit(config) {
  change({ config, text: null });
}

/** @param {string} text */
export function editText(text) {
  change({ text });
}

/**
 * The daemon does the reading, since it knows every way in which people save a file.
 * @param {File} file
 */
export async function importFile(file) {
  edit((await reportOn(file)).config);
}

/** Takes the daemon's configuration, unless that would lose changes. */
export async function follow() {
  const response = await request('GET', 'config');
  const saved = await response.json();
  const etag = response.headers.get('ETag') ?? '';
  if (!isUnsaved(draft.value)) {
    change({ saved, etag, config: saved, text: null, error: null, overtaken: false }, 0);
  } else if (!draft.value.saving) {
    draft.update({ overtaken: !same(saved, draft.value.saved) });
  }
}

export function discard() {
  change({ config: draft.value.saved ?? {}, text: null, error: null }, 0);
  return follow();
}

/** Resolves to whether it was saved. Once the user has been told of another's change, it wins. */
export async function save() {
  if (draft.value.saving) return false;
  draft.update({ saving: true });
  if (isTextAhead(draft.value)) await check();
  const { config, etag, overtaken } = draft.value;
  try {
    const headers = { 'If-Match': overtaken ? '*' : etag };
    const response = await request('PUT', 'config', { body: body(), headers });
    draft.update({ saved: config, etag: response.headers.get('ETag') ?? '', overtaken: false });
    announce('saved, and now running');
    await refreshStatus();
    return true;
  } catch (reason) {
    const error = ApiError.from(reason);
    if (error.status === 412) draft.update({ overtaken: true });
    else announce(`nothing was saved: ${error.message}`, true);
    return false;
  } finally {
    draft.update({ saving: false });
  }
}
