import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as host from './index.js';
import * as model from './model/index.js';
import { bench } from './test-support.js';

it("runs the README's example", () => {
  const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(new URL('../README.md', import.meta.url), 'utf8'));
  const names = { ...host, ...model, ...bench() };
  const run = new Function(...Object.keys(names), `${example}; return { typed, blocks };`);
  expect(run(...Object.values(names))).toEqual({ typed: 'ls\n', blocks: 2048 });
});
