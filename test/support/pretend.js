// Loaded with `node --import`, to give the command a machine that the tests do not have.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';
import { basename } from 'node:path';

const { PRETEND_HOST, PRETEND_HELD, PRETEND_REFUSALS = Infinity, PRETEND_STALL } = process.env;

if (PRETEND_HOST) os.hostname = () => PRETEND_HOST;

// As on Windows, while a viewer has that file open.
const { renameSync, writeSync } = fs;
let refusals = Number(PRETEND_REFUSALS);
fs.renameSync = (from, to) => {
  const isHeld = [from, to].some((path) => basename(path) === PRETEND_HELD && fs.existsSync(path));
  if (isHeld && refusals-- > 0)
    throw Object.assign(new Error('EPERM: operation not permitted, rename'), { code: 'EPERM' });
  renameSync(from, to);
};

// A disk that holds up the writing of a checkpoint for as long as that file exists.
fs.writeSync = (...values) => {
  while (PRETEND_STALL && values.length === 5 && fs.existsSync(PRETEND_STALL))
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  return writeSync(...values);
};

syncBuiltinESMExports();
