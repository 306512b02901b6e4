// SPDX-License-Identifier: MIT
// The configuration as text, and as a file.
import { attempt, download } from '../../core/actions.js';
import { useStore } from '../../core/store.js';
import { html } from '../../core/view.js';
import { sentence } from '../../core/words.js';
import { Card, FileButton } from '../../widgets/blocks.js';
import { draft, editText, importFile } from './draft.js';

export function ImportButton({ onDone = () => {} }) {
  /** @param {File} file */
  const read = (file) => attempt(importFile(file).then(onDone), 'imported; check it, then save');
  return html`<${FileButton} label="Import a file" accept=".json,application/json"
    onFile=${read} />`;
}

export function Json() {
  const { config, text, error } = useStore(draft);
  const shown = text ?? `${JSON.stringify(config, null, 2)}\n`;
  const exportFile = () => (
    download(new Blob([shown], { type: 'application/json' }), 'ledsignd.json'));
  /** @param {{currentTarget: HTMLTextAreaElement}} event */
  const type = (event) => editText(event.currentTarget.value);
  return html`<${Card} title="The configuration file" note="What is left out has its default.">
    <div class="row"><button onClick=${exportFile}>Export</button><${ImportButton} /></div>
    <div class="field">
      <label for="json">JSON</label>
      <textarea id="json" class="code" rows="24" value=${shown} onInput=${type}
        spellcheck=${false} autocapitalize="off" aria-invalid=${Boolean(error)}
        aria-describedby=${error && 'json-fault'} />
      ${error && html`<p class="fault" id="json-fault">${sentence(error.message)}</p>`}
    </div>
  <//>`;
}
