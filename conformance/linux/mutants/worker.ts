// Boots one mutant after another for main.ts. The models run in this process, so each core needs one.
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { bootKernel } from '@sdk/linux';
import type { Mutant } from '@sdk/tests/kernel-answers';
import { treeOf } from './boards.js';

const TIMEOUT_MS = 90_000;
const kernel = readFileSync(process.argv[2]);

process.on('disconnect', () => process.exit());
process.on('message', (mutant: Mutant) => {
  bootKernel(treeOf(mutant), { kernel, timeoutMs: TIMEOUT_MS }).then(
    ({ answer }) => process.send({ answer }),
    (error) => process.send({ error: error.name === 'QemuError' ? error.message : inspect(error) }),
  );
});
