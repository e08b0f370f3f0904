import { expect, it } from 'vitest';
import { packages } from '../scripts/release/workspace.js';

it.each([...packages.keys()])('%s has a description and keywords, by which a registry finds it', (name) => {
  expect(packages.get(name).manifest).toMatchObject({
    description: expect.stringMatching(/\w/),
    keywords: expect.arrayContaining(['device-tree']),
  });
});
