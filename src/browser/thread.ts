// The whole program of a worker that helps with the kernels. The build turns it into a string.
import { serve, type MemberSetup } from '../runtime/team-member.js';

onmessage = ({ data }: MessageEvent<MemberSetup>) => {
  serve(data, () => {
    postMessage('ready');
  }).catch(reportError);
};
