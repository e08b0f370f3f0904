// A file of a real kernel's answers: one line of JSON for each tree, which gives only what differs from its unedited board.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '@sdk/dt/node';
import type { KernelAnswer } from '@sdk/linux';

export { editedBoard } from './test-support.js';

export const DEMO_ANSWERS = join(import.meta.dirname, 'kernel-answers/demo.jsonl');

/** A board with source appended to it. Without an edit, it is the board itself. */
export interface Mutant {
  readonly board: string;
  readonly edit: string;
}

export interface Answered extends Mutant {
  readonly answer: KernelAnswer;
  /** The disagreements with our drivers that are known and left. */
  accepted?: string[];
}

export const keyOf = ({ board, edit }: Mutant) => `${board}: ${edit}`;

export const worded = ({ path, ours, linux }) => `${path}: ours ${ours}, Linux ${linux}`;

const STATUSES = ['up', 'deferred', 'unbound'];

/** Every fact of an answer, by name. What is not said of a device is that it is unbound. */
function factsOf({ devices, usb, pci }: KernelAnswer): Record<string, string> {
  const facts = {};
  const add = (name, text) => (facts[name] = facts[name] ? `${facts[name]}, ${text}` : text);
  for (const { path, status, errno } of devices) if (status !== 'unbound') add(path, errno ?? status);
  const hex = (...ids) => ids.map((id) => id.toString(16)).join(' ');
  for (const each of usb) add(`usb ${each.controller}`, `${each.speed} ${hex(each.vendorId, each.productId)}`);
  for (const each of pci) add(`pci ${each.controller}`, `${each.address} ${hex(each.vendorId, each.deviceId)}`);
  return facts;
}

function answerOf(facts: Record<string, string>): KernelAnswer {
  const answer: KernelAnswer = { end: 'done', devices: [], usb: [], pci: [] };
  for (const [name, text] of Object.entries(facts).filter(([, text]) => text)) {
    const [bus, controller] = name.split(' ');
    if (!controller) {
      answer.devices.push({
        path: name,
        ...(STATUSES.includes(text) ? { status: text } : { status: 'failed', errno: text }),
      });
      continue;
    }
    for (const [where, ...ids] of text.split(', ').map((entry) => entry.split(' '))) {
      const [vendorId, id] = ids.map((digits) => parseInt(digits, 16));
      if (bus === 'usb') answer.usb.push({ controller, speed: where, vendorId, productId: id });
      else answer.pci.push({ controller, address: where, vendorId, deviceId: id });
    }
  }
  return answer;
}

/** Empty if there is no such file. */
export function readAnswers(file: string): Answered[] {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean) : [];
  const records = lines.map((line) => JSON.parse(line));
  const bases = new Map(records.filter(({ edit }) => !edit).map(({ board, facts }) => [board, facts]));
  return records.map(({ board, edit, accepted, facts, ended }) => ({
    board,
    edit,
    accepted,
    answer: ended ? { ...answerOf({}), ...ended } : answerOf({ ...bases.get(board), ...facts }),
  }));
}

export function writeAnswers(file: string, all: readonly Answered[]): void {
  const bases = new Map(all.filter(({ edit }) => !edit).map(({ board, answer }) => [board, factsOf(answer)]));
  const lines = all.map(({ board, edit, accepted, answer }) => {
    const { end, reason, address, suspects } = answer;
    if (end !== 'done') return { board, edit, ended: { end, reason, address, suspects }, accepted };
    const [base, own] = [(edit && bases.get(board)) || {}, factsOf(answer)];
    const changed = Object.keys({ ...base, ...own }).filter((name) => base[name] !== own[name]);
    return { board, edit, facts: Object.fromEntries(changed.map((name) => [name, own[name] ?? ''])), accepted };
  });
  writeFileAtomically(file, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
}
