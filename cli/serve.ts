// `knudsen serve`: the playground, for this machine only.
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { messageOf } from '../src/messages/errors.js';
import { ExitCode, Stop } from './exit.js';
import { printOutput } from './terminal.js';

const HOST = '127.0.0.1';
export const DEFAULT_PORT = 8417;

const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};
const HEADERS = {
  // These two isolate the page, which lets it share memory between threads.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
};

export async function serve({ port }: { port?: number }): Promise<void> {
  // Read once, so that no request ever reaches the file system.
  const folder = new URL('web/', import.meta.url);
  const files = new Map(
    readdirSync(folder).map((name) => [`/${name}`, readFileSync(new URL(name, folder))]),
  );
  const server = createServer(({ method, url = '', headers }, response) => {
    const path = url.replace(/\?.*/s, '').replace(/^\/$/, '/index.html');
    const isLocal = /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? '');
    const status = !isLocal
      ? 403
      : method !== 'GET' && method !== 'HEAD'
        ? 405
        : files.has(path)
          ? 200
          : 404;
    response.writeHead(status, {
      ...HEADERS,
      'Content-Type': (status === 200 && TYPES[extname(path)]) || 'text/plain',
    });
    response.end(status === 200 ? files.get(path) : `${status}\n`);
  });
  const listen = (wanted: number) => once(server.listen(wanted, HOST), 'listening');
  try {
    await (port === undefined ? listen(DEFAULT_PORT).catch(() => listen(0)) : listen(port));
  } catch (error) {
    throw new Stop(
      `cannot serve on port ${port ?? DEFAULT_PORT}: ${messageOf(error)}`,
      ExitCode.BadInput,
    );
  }
  printOutput(
    `The playground is at http://${HOST}:${(server.address() as AddressInfo).port}/ until you press Ctrl-C.`,
  );
}
