import { chromium } from 'playwright-core';
import { pathOf } from './tools.js';

/** The machine's own Chromium, headless. Ask `has('chromium')` first, and close it afterwards. */
export function launchBrowser() {
  return chromium.launch({ executablePath: pathOf('chromium') });
}
