// SPDX-License-Identifier: MIT
// What several pages say about the sign.
import { html } from '../core/view.js';
import { duration, nameOf, sentence } from '../core/words.js';
import { Badge, Empty } from './blocks.js';

/** @import { Chain, Display } from '../core/types.js' */

/** @type {Record<string, string>} */
const SOURCES = { none: 'Nothing', http: 'Picture', message: 'Message', test: 'Test pattern' };

const STATES = {
  ok: { tone: 'good', text: 'Working' },
  degraded: { tone: 'warn', text: 'Degraded' },
  offline: { tone: 'bad', text: 'Offline' },
};

/**
 * What a display shows, and why.
 * @param {{display: Display}} props
 */
export function Showing({ display: { source, blank } }) {
  const { kind, sender, reason, ttl_ms: ttl } = source;
  const tone = blank || kind === 'test' ? 'warn' : kind === 'none' ? undefined : 'info';
  return html`<p class="showing">
    <${Badge} tone=${tone}>${blank ? 'Blanked' : SOURCES[kind] ?? nameOf(kind)}<//>
    ${sender && html`<span>from <bdi>${sender}</bdi>.</span>`}
    <span class="muted">
      ${sentence(reason)}${ttl !== undefined && ` It ends in ${duration(ttl / 1000)}.`}
    </span>
  </p>`;
}

/** @param {{chain: Chain}} props */
export function ChainState({ chain }) {
  const { tone, text } = STATES[chain.state];
  return html`<${Badge} tone=${tone}>${text}<//>`;
}

export function NoDisplays() {
  const action = html`<a class="button primary" href="#/guide">Set up this sign</a>`;
  return html`<${Empty} title="This sign has no display yet" action=${action}>
    Choose the example nearest to your sign, say how it is wired, and check the picture.
  <//>`;
}
