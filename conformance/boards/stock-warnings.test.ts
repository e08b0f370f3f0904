import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { bringup } from '../support/bringup.js';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';

const labels = parse(readFileSync(join(import.meta.dirname, 'stock-warnings.yaml'), 'utf8'));

describeWith(['linux'], 'the labelled warnings of stock boards', () => {
  it('have the severity that is recorded', () => {
    const files = new Set<string>(labels.map(({ board }) => board));
    const { boards } = JSON.parse(bringup(['check', '--format', 'json', ...files], { cwd: linuxTree }).stdout);
    const severityOf = ({ board, id, node }) =>
      boards.find(({ file }) => file === board).findings.find((each) => each.id === id && each.node === node)?.severity;
    expect(labels.map((label) => ({ ...label, severity: severityOf(label) ?? 'none' }))).toEqual(labels);
  });
});
