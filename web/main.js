// SPDX-License-Identifier: MIT
// The frame around the pages.
import { toast } from './core/actions.js';
import { outage, status, stayConnected, wantsToken } from './core/live.js';
import { route } from './core/route.js';
import { useStore } from './core/store.js';
import { html, render, useEffect, useRef } from './core/view.js';
import { sentence } from './core/words.js';
import { Content } from './pages/content/content.js';
import { Diagnostics } from './pages/diagnostics/diagnostics.js';
import { Inputs } from './pages/inputs.js';
import { Overview } from './pages/overview.js';
import { UnsavedReminder } from './pages/setup/editor.js';
import { Guide } from './pages/setup/guide.js';
import { Setup } from './pages/setup/setup.js';
import { TokenPrompt } from './pages/token.js';
import { Badge, Loading, Notice } from './widgets/blocks.js';
import { Icon } from './widgets/icon.js';

/** @import { Status } from './core/types.js' */

const PAGES = [
  { path: 'overview', title: 'Overview', View: Overview },
  { path: 'content', title: 'Content', View: Content },
  { path: 'setup', title: 'Set-up', View: Setup },
  { path: 'inputs', title: 'Inputs', View: Inputs },
  { path: 'diagnostics', title: 'Diagnostics', View: Diagnostics },
];
const GUIDE = { path: 'setup', title: 'Guide', View: Guide };

/** @param {{sign: Status | null, current: string}} props */
function Masthead({ sign, current }) {
  return html`<header class="masthead">
    <div class="brand">
      <img src="icon.svg" alt="" />
      <bdi>${sign?.name || 'LED sign'}</bdi>
      ${sign?.simulated && html`<${Badge}>Simulated<//>`}
    </div>
    <nav aria-label="Pages">
      ${PAGES.map(({ path, title }) => html`
        <a href="#/${path}" aria-current=${path === current ? 'page' : undefined}>
          <${Icon} name=${path} />${title}
        </a>`)}
    </nav>
  </header>`;
}

function Toast() {
  const message = useStore(toast);
  const dismiss = html`<button class="quiet" aria-label="Dismiss" onClick=${() => toast.set(null)}>
    <${Icon} name="close" />
  </button>`;
  return html`<div class="toast" role="status">
    ${message && html`<${Notice} tone=${message.failed ? 'bad' : 'good'}
      action=${message.failed && dismiss}>${sentence(message.text)}<//>`}
  </div>`;
}

/**
 * Starts each new page at its heading, for the eye, the keyboard and a screen reader.
 * @param {string} page
 */
function useArrival(page) {
  const previous = useRef(page);
  useEffect(() => {
    if (previous.current === page) return;
    previous.current = page;
    document.querySelector('h1')?.focus();
    scrollTo(0, 0);
  }, [page]);
}

function App() {
  const sign = useStore(status);
  const trouble = useStore(outage);
  const [first, ...rest] = useStore(route);
  const { path, title, View } =
    first === 'guide' ? GUIDE : PAGES.find((page) => page.path === first) ?? PAGES[0];
  useArrival(View === Guide ? `guide/${rest[0]}` : path);
  useEffect(() => {
    document.title = `${title} · ${sign?.name || 'ledsignd'}`;
  }, [title, sign?.name]);

  if (wantsToken(trouble)) return html`<${TokenPrompt} refusal=${trouble} />`;
  return html`
    <${Masthead} sign=${sign} current=${path} />
    <main class=${trouble ? 'stale' : ''}>
      ${trouble && html`<div class="outage" role="alert"><${Notice} tone="bad">
        <strong>The sign is unreachable.</strong>
        ${trouble.status ? ` ${sentence(trouble.message)}` : ''} Trying again…
      <//></div>`}
      ${path !== 'setup' && html`<${UnsavedReminder} />`}
      ${sign ? html`<${View} status=${sign} path=${rest} />` : !trouble && html`<${Loading} />`}
      <${Toast} />
    </main>`;
}

stayConnected();
render(html`<${App} />`, document.body);
