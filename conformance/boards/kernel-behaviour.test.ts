import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { fixing, upIn } from '../support/fixing.js';
import { describeWith } from '../support/needs.js';
import { bootStock } from '../support/stock-board.js';

const cases = parse(readFileSync(join(import.meta.dirname, 'kernel-behaviour.yaml'), 'utf8'));
const stocks = new Map();
const stockOf = (board) => stocks.get(board) ?? stocks.set(board, bootStock(board)).get(board);
const named = ({ severity, id, node }) => `${severity} ${id} ${node}`;
const problemsIn = ({ findings }) => findings.filter(({ severity }) => severity !== 'note').map(named);

describeWith(['linux'], "Linux's answer", () => {
  it.each(cases)('to $name is ours', ({ board, edit, findings, devices }) => {
    const [known, report] = [problemsIn(stockOf(board)), bootStock(board, edit)];
    const fateOf = (path) => {
      const { status, errno } = report.devices.find((device) => device.path === path) ?? {};
      return errno ? `${status} ${errno}` : status;
    };
    expect({
      findings: problemsIn(report).filter((problem) => !known.includes(problem)),
      devices: Object.fromEntries(Object.keys(devices).map((path) => [path, fateOf(path)])),
    }).toEqual({ findings, devices });
  });

  it.each(cases.filter(({ fixed }) => fixed))('to $name has a fix', async ({ board, edit }) => {
    const [stock, { after }] = [stockOf(board), await fixing(board, edit)];
    expect(problemsIn(after)).toEqual(problemsIn(stock));
    expect(upIn(after)).toEqual(expect.arrayContaining(upIn(stock)));
  });
});
