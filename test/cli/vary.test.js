import { expect, test } from 'vitest';
import { readVariation } from '../../cli/vary.js';

test.each([
  ['1, 2e-3,-4', [1, 0.002, -4]],
  ['argon,helium', ['argon', 'helium']],
  ['[0,1],"max(x,1)",../a.msh', [[0, 1], 'max(x,1)', '../a.msh']],
  ['-0.3..0.1:5', [-0.3, -0.2, -0.1, 0, 0.1]],
  ['1..0:3,7', [1, 0.5, 0, 7]],
  ['-1..-1000:4:log', [-1, -10, -100, -1000]],
  ['8..64:4:log', [8, 16, 32, 64]],
  ['1e-3..1e1:5:log', [0.001, 0.01, 0.1, 1, 10]],
])('%s', (text, values) => {
  expect(readVariation(`initial[1].density=${text}`)).toEqual({
    key: 'initial.1.density',
    values,
    isLogarithmic: text.endsWith('log'),
  });
});

test.each([
  ['mesh.x.cells=4..16:4:log', [4, 6, 10, 16]],
  ['mesh.y[1].cells=10..20:4', [10, 13, 17, 20]],
  ['mesh.degree=0..2:9', [0, 1, 2]],
  ['velocity.points=8..18:4', [8, 12, 14, 18]],
  ['velocity.modes=16..32:4', [16, 20, 28, 32]],
  ['mesh.x.cells=1.5..4:2,2.5', [1.5, 4, 2.5]],
  ['mesh.x.grow=1..2:3', [1, 1.5, 2]],
])('only a range of counts is rounded: %s', (flag, values) => {
  expect(readVariation(flag).values).toEqual(values);
});

test.each([
  ['a', /key=a,b,c/],
  ['a=', /key=a,b,c/],
  ['=1', /key=a,b,c/],
  ['a=1,,2', /cannot read/],
  ['a=1..2', /from..to:count/],
  ['a=1..2:3:lin', /from..to:count/],
  ['a=1..2:1', /count from 2/],
  ['a=1..2:99999999999', /count from 2/],
  ['a=1..1:3', /differ/],
  ['a=0..1:3:log', /one sign/],
  ['a=-1..1:3:log', /one sign/],
])('%s is refused', (flag, message) => {
  expect(() => readVariation(flag)).toThrow(message);
});
