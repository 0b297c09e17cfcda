import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { withPlainDeclarations } from '../../scripts/plain-declarations.ts';

it.each([
  ['const [a, b] = [1, 2]; a - b', 'const a = 1, b = 2; a - b'],
  ['let é = "é", [a, b] = [(é, 1), é]; a + b', 'let é = "é", a = (é, 1), b = é; a + b'],
  [
    'const [f, n] = [() => { const [x, y] = [3, 4]; return x * y; }, 1]; f() + n',
    'const f = () => { const x = 3, y = 4; return x * y; }, n = 1; f() + n',
  ],
  [
    'let n = 0; for (let [i, j] = [0, 5]; i < j; i++) n += i; n',
    'let n = 0; for (let i = 0, j = 5; i < j; i++) n += i; n',
  ],
])('names each value directly in %s', (code, plain) => {
  expect(withPlainDeclarations(code)).toBe(plain);
  expect(runInNewContext(plain)).toBe(runInNewContext(code));
});

it.each([
  'const [a, b] = [1];',
  'const [a] = [1, f()];',
  'const [a, b] = [...pair];',
  'const [a, ...rest] = [1, 2];',
  'const [a = 3, b] = [x, y];',
  'const [, b] = [f(), 2];',
  'const [[a], b] = [[1], 2];',
  'const [] = [];',
  '[a, b] = [b, a];',
  'var [a, b] = [b, a];',
  'const text = "const [a, b] = [1, 2];";',
])('leaves %s', (code) => {
  expect(withPlainDeclarations(code)).toBe(code);
});
