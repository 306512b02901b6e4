// SPDX-License-Identifier: MIT
import { attempt, useResource } from '../../core/actions.js';
import { request } from '../../core/api.js';
import { html, useState } from '../../core/view.js';
import { Fields, FormScope } from '../../form/fields.js';
import { useFonts } from '../../form/fonts.js';
import { useSubmit } from '../../form/submit.js';
import { Loading } from '../../widgets/blocks.js';

/** @import { Display, Schema } from '../../core/types.js' */

const EVERYDAY = ['text', 'font', 'color'];

/**
 * Folds away the rest, so that the button is near the text on a phone.
 * @param {Schema} schema
 */
function everyday(schema) {
  const members = Object.entries(schema.properties ?? {})
    .map(([key, member]) => [key, { ...member, 'x-advanced': !EVERYDAY.includes(key) }]);
  return { ...schema, properties: Object.fromEntries(members) };
}

/** @param {{display: Display}} props */
export function MessageTool({ display }) {
  const schema = useResource('message/schema');
  const fonts = useFonts();
  const [message, setMessage] = useState(display.message ?? {});
  const [error, submit] = useSubmit();
  const path = `displays/${display.id}/message`;
  /** @param {Event} event */
  const show = (event) => {
    event.preventDefault();
    const json = message.pages ? message : { text: '', ...message };
    submit(request('PUT', path, { json }), 'the message was sent');
  };
  if (!schema) return html`<${Loading} />`;
  return html`<form class="stack" noValidate onSubmit=${show}>
    <${FormScope} error=${error}
      offer=${(/** @type {string} */ name) => (name === 'font' ? fonts : undefined)}>
      <${Fields} schema=${everyday(schema)} value=${message} onChange=${setMessage} />
    <//>
    <div class="row">
      <button class="primary">Show message</button>
      ${display.message && html`<button type="button"
        onClick=${() => attempt(request('DELETE', path), 'the message was removed')}>
        Remove message
      </button>`}
    </div>
  </form>`;
}
