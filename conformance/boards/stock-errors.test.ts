import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { bringup } from '../support/bringup.js';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { modelledBoards, stockBoards } from '../support/stock-board.js';

const labels = parse(readFileSync(join(import.meta.dirname, 'stock-errors.yaml'), 'utf8')).flatMap(
  ({ boards, ...label }) => boards.map((board) => ({ board, ...label })),
);
const keysOf = (errors) => errors.map(({ board, id, node }) => `${board} ${id} ${node}`).sort();

describeWith(['linux'], 'check, on every stock board', () => {
  it('completes, and gives exactly the errors that are labelled', () => {
    const { status, stdout, stderr } = bringup(['check', '--format', 'json', ...stockBoards('.')], { cwd: linuxTree });
    const { boards } = JSON.parse(stdout);
    expect([status, boards.length, boards.filter(({ error }) => error)], stderr).toEqual([1, 3048, []]);

    const findings = boards.flatMap(({ file, findings }) => findings.map((finding) => ({ board: file, ...finding })));
    const ofSeverity = (severity) => findings.filter((finding) => finding.severity === severity);
    console.log(
      ['error', 'warning', 'note'].map((severity) => `${ofSeverity(severity).length} ${severity}s`).join(', '),
    );
    expect(keysOf(ofSeverity('error'))).toEqual(keysOf(labels));
  });

  it('gives no false error on a modelled chip, and at most one in ten elsewhere', () => {
    const modelled = new Set(modelledBoards());
    const rest = labels.filter(({ board }) => !modelled.has(board));
    const trueOnes = rest.filter(({ isTrue }) => isTrue);
    console.log(`${trueOnes.length} of ${rest.length} errors on other chips are true`);
    expect(labels.filter(({ board, isTrue }) => modelled.has(board) && !isTrue)).toEqual([]);
    expect(trueOnes.length / rest.length).toBeGreaterThanOrEqual(0.9);
  });
});
