// SPDX-License-Identifier: MIT
import { announce, attempt } from '../../core/actions.js';
import { html, useState } from '../../core/view.js';
import { Fields } from '../../form/fields.js';
import { FileButton } from '../../widgets/blocks.js';
import { Icon } from '../../widgets/icon.js';
import { putFrame, RemovePicture } from './frame.js';

/** @import { Display, Settings } from '../../core/types.js' */

const TYPES = ['image/png', 'image/jpeg', 'image/gif'];

const OPTIONS = {
  type: 'object',
  properties: {
    fit: {
      title: 'Fit',
      description: 'Contain shows all of it, cover fills the display, and none does not scale.',
      type: 'string',
      enum: ['contain', 'cover', 'stretch', 'none'],
      default: 'contain',
    },
  },
};

/** @param {{display: Display}} props */
export function ImageTool({ display }) {
  const [file, setFile] = useState(/** @type {File | undefined} */ (undefined));
  const [options, setOptions] = useState(/** @type {Settings} */ ({}));
  const [hovering, setHovering] = useState(false);
  const [sending, setSending] = useState(false);

  /** @type {(image: File | undefined, query?: Settings) => Promise<void>} */
  const show = async (image, query = options) => {
    setOptions(query);
    if (!image) return;
    if (!TYPES.includes(image.type)) {
      announce(`“${image.name}” is not a PNG, JPEG or GIF image`, true);
      return;
    }
    setFile(image);
    setSending(true);
    await attempt(putFrame(display.id, image, image.type, `?${new URLSearchParams(query)}`),
      'the image was sent');
    setSending(false);
  };
  /** @param {DragEvent} event */
  const drag = (event) => {
    event.preventDefault();
    setHovering(event.type === 'dragover');
    if (event.type === 'drop') show(event.dataTransfer?.files[0]);
  };

  return html`
    <div class="drop ${hovering ? 'hovering' : ''}" onDragOver=${drag} onDragLeave=${drag}
      onDrop=${drag}>
      <${Icon} name="image" />
      <p>Drop a PNG, JPEG or animated GIF here</p>
      <${FileButton} label="Choose an image" accept=${TYPES.join()} onFile=${show} />
      ${file && html`<p class="help">${sending && 'Sending '}<bdi>${file.name}</bdi></p>`}
    </div>
    <${Fields} schema=${OPTIONS} value=${options}
      onChange=${(/** @type {Settings} */ query) => show(file, query)} />
    <div><${RemovePicture} id=${display.id} /></div>`;
}
