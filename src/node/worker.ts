// The whole program of a worker thread. The build turns it into a string.
import { parentPort, workerData } from 'node:worker_threads';
import { serve, type MemberSetup } from '../runtime/team-member.js';

void serve(workerData as MemberSetup, () => parentPort?.postMessage('ready'));
