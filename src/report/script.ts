// What the report's page runs: the zoom of its maps, and the time slider.
import { connectZoom } from '../plot/zoom-gestures.js';
import { showZoom } from '../plot/zoom-view.js';

// Apart, so that the slider works whatever a bundler has made of those two functions.
export const SLIDER_SCRIPT = `<script>
const slider = document.getElementById('time');
const frames = document.querySelectorAll('template');
slider.addEventListener('input', () => {
  const { content, dataset } = frames[slider.value];
  document.getElementById('fields').replaceChildren(content.cloneNode(true));
  document.getElementById('now').textContent = dataset.time;
  slider.setAttribute('aria-valuetext', dataset.time);
});
</script>`;

export const zoomScript = (): string => `<script>
for (const holder of document.querySelectorAll('#fields, #mesh')) {
  const { refresh } = (${String(connectZoom)})(holder, ${String(showZoom)});
  document.getElementById('time')?.addEventListener('input', refresh);
}
</script>`;
