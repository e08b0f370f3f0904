import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compareAnswer } from '@sdk/linux';
import { expect, it, onTestFinished } from 'vitest';
import { DEMO_ANSWERS, editedBoard, keyOf, readAnswers, worded, writeAnswers } from './kernel-answers.js';

const stored = readAnswers(DEMO_ANSWERS);

it("gives each mutant of the demo boards a real kernel's verdict", () => {
  const today = stored.map((each) => [
    keyOf(each),
    compareAnswer(editedBoard(each.board, each.edit), each.answer).map(worded),
  ]);
  expect(Object.fromEntries(today)).toEqual(
    Object.fromEntries(stored.map((each) => [keyOf(each), each.accepted ?? []])),
  );
});

it('has answers in which devices fail and defer, and which an unedited board contradicts', () => {
  const statuses = stored.flatMap(({ answer }) => answer.devices.map(({ status }) => status));
  expect(statuses).toEqual(expect.arrayContaining(['up', 'deferred', 'failed']));
  const { board, answer } = stored.find(({ answer }) => answer.devices.some(({ errno }) => errno === 'EINVAL'));
  expect(compareAnswer(editedBoard(board, ''), answer)).not.toEqual([]);
});

it('reads back what it writes', () => {
  const folder = mkdtempSync(join(tmpdir(), 'answers-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeAnswers(join(folder, 'copy.jsonl'), stored);
  expect(readAnswers(join(folder, 'copy.jsonl'))).toEqual(stored);
});
