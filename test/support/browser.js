import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { pathOf } from './tools.js';

/** The machine's own Chromium, headless. Ask `has('chromium')` first, and close it afterwards. */
export function launchBrowser() {
  return chromium.launch({ executablePath: pathOf('chromium') });
}

const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
const TYPES = { '.js': 'text/javascript', '.html': 'text/html' };

/** Serves a folder on loopback. Its root is an empty page. */
export async function serveFolder(folder, { isIsolated, headers } = {}) {
  const server = createServer(async ({ url }, response) => {
    const path = new URL(url, 'http://127.0.0.1').pathname;
    const isPage = path === '/' || path === '/favicon.ico';
    const content = isPage ? '' : await readFile(join(folder, path)).catch(() => undefined);
    response.writeHead(content === undefined ? 404 : 200, {
      'Content-Type': TYPES[extname(path)] ?? 'text/html',
      ...(isIsolated && ISOLATION),
      ...headers,
    });
    response.end(content);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    address: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  };
}
