// SPDX-License-Identifier: MIT
// One display live, beside the tools that put something on it.
import { html } from '../../core/view.js';
import { shapeOf } from '../../core/words.js';
import { Card, PageHead, Tabs } from '../../widgets/blocks.js';
import { LiveDisplay } from '../../widgets/leds.js';
import { NoDisplays, Showing } from '../../widgets/sign.js';
import { ImageTool } from './image.js';
import { MessageTool } from './message.js';
import { PaintTool } from './paint.js';
import { PatternTool, StopPattern } from './patterns.js';

/** @import { Status } from '../../core/types.js' */

const TOOLS = [
  { name: 'message', title: 'Message', Tool: MessageTool },
  { name: 'image', title: 'Image', Tool: ImageTool },
  { name: 'paint', title: 'Paint', Tool: PaintTool },
  { name: 'test', title: 'Test', Tool: PatternTool },
];

/** @param {{status: Status, path: string[]}} props */
export function Content({ status: { displays }, path }) {
  if (!displays.length) return html`<${PageHead} title="Content" /><${NoDisplays} />`;
  const display = displays.find(({ id }) => id === path[0]) ?? displays[0];
  const tool = TOOLS.find(({ name }) => name === path[1]) ?? TOOLS[0];
  const displayTabs = displays.map(({ id }) => (
    { path: `content/${id}/${tool.name}`, title: id, current: id === display.id }));
  const toolTabs = TOOLS.map(({ name, title }) => (
    { path: `content/${display.id}/${name}`, title, current: name === tool.name }));

  return html`
    <${PageHead} title="Content">
      ${displays.length > 1 && html`<${Tabs} label="Displays" tabs=${displayTabs} />`}
    <//>
    <div class="split">
      <${Card} title=${display.id} note=${shapeOf(display)}>
        <${LiveDisplay} display=${display} />
        <${Showing} display=${display} />
        <${StopPattern} display=${display} />
      <//>
      <section class="card">
        <${Tabs} label="Tools" tabs=${toolTabs} />
        <${tool.Tool} key="${display.id} ${shapeOf(display)}" display=${display} />
      </section>
    </div>`;
}
