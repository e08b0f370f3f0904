import { expect, it } from 'vitest';
import { compareFindings } from './comparison.js';

const known = {
  id: 'supplier-disabled',
  severity: 'warning',
  message: '&lane is disabled, so port 1 is dead',
  node: '/a',
  property: 'status',
  location: { file: 'devkit.dts', line: 3, column: 1 },
  related: [{ node: '/b' }],
  affects: ['/x', '/y'],
};
const countNew = (...findings) => compareFindings(findings, { file: 'devkit.dts', findings: [known] }).findings.length;

it.each([
  ['is in a blob', { location: null, message: 'phy@3e00000 is disabled, so port 1 is dead' }],
  ['is shown at its other line', { node: '/b', property: 'phys', related: [{ node: '/a' }] }],
  ['is milder', { severity: 'note', affects: ['/x'] }],
])('a finding that %s is known', (_, change) => expect(countNew({ ...known, ...change })).toBe(0));

it.each([
  ['has another ID', { id: 'other' }],
  ['is more severe', { severity: 'error' }],
  ['is on another property', { property: 'phys' }],
  ['is on another node', { node: '/c' }],
  ['is about another value', { message: '&lane is disabled, so port 2 is dead' }],
  ['reaches a further device', { affects: ['/x', '/z'] }],
])('a finding that %s is new', (_, change) => expect(countNew({ ...known, ...change })).toBe(1));

it('one known finding excuses only one', () => expect(countNew(known, known)).toBe(1));
