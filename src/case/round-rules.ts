// What an axisymmetric case must hold to.
import { describeValue } from '../messages/phrases.js';
import type { Problems } from './common-rules.js';
import { collisionOf } from './defaults.js';
import {
  boundaryOf,
  dimensionsOf,
  isList,
  isUnstructured,
  longBoundary,
  lowestY,
  touchesAxis,
} from './long-forms.js';
import type { Case } from './types.js';

function* checkTensorMesh(input: Case): Problems {
  const [lowest, { bottom }] = [lowestY(input), input.boundaries];
  if (typeof lowest === 'number' && lowest < 0)
    yield {
      key: 'mesh.y',
      message: `expected it to start at 0 or more, because y is the radius, got ${lowest}`,
    };
  if (touchesAxis(input) && bottom && longBoundary(bottom).type !== 'symmetry')
    yield {
      key: 'boundaries.bottom',
      message: `expected symmetry or nothing, because y = 0 is the axis, got ${longBoundary(bottom).type}`,
    };
  const top = boundaryOf(input, 3);
  if (top?.settings.type === 'periodic')
    yield {
      key: top.key,
      message: 'expected another type, because the radius cannot be periodic, got periodic',
    };
}

export function* checkRound(input: Case): Problems {
  const { mesh, gas, force } = input;
  if (!mesh.axisymmetric) return;
  if (dimensionsOf(input) === 1)
    yield {
      key: 'mesh.y',
      message: 'expected the radius, because the mesh is axisymmetric, got nothing',
    };
  else if (!isUnstructured(mesh)) yield* checkTensorMesh(input);
  if (collisionOf(gas) === 'boltzmann')
    yield {
      key: 'gas.collision',
      message:
        'expected bgk, es-bgk or shakhov, because the Boltzmann operator needs a rectangular velocity grid and a round flow has a polar one, got boltzmann',
    };
  if (isList(force) && force[1] !== 0)
    yield {
      key: 'force',
      message: `expected one along the axis, because a radial force is not supported, got ${describeValue(force)}`,
    };
}
