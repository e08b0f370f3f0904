import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { compareAnswer } from '@sdk/linux';
import { keyOf, readAnswers, worded, writeAnswers, type Answered, type Mutant } from '@sdk/tests/kernel-answers';
import { kernelImage } from '../../support/kernel.js';
import unpackLinux from '../../support/unpack-linux.js';

const USAGE = `usage: npm run --silent mutants -- [options]

Boots mutants of boards under a real kernel, stores its answers, and lists where our drivers differ.
Without --seed, --edit or --again it only compares the stored answers with today's drivers, and needs no QEMU.

  --boards SET         stock: the ten stock boards of Tegra186 to Tegra234 (the default); others: one each of RK3568,
                       RK3588, i.MX8M Plus and A64; demo: the demo boards
  --only BOARD.dts     make mutants of this board of the set alone
  --answers FILE       where the answers are kept (default: the file of those boards that the tests replay)
  --seed TEXT          boot the mutants of this seed that the file lacks, so that a run can be resumed
  --count N            how many (default: 100)
  --edit 'BOARD: TEXT' boot this one mutant, written as the list of differences has it
  --again differing|all  boot those stored mutants again, as after a change to a model
  --accept             record today's differences as known, so that the tests pass with them
  --jobs N             how many guests at a time (default: one for each core)
  --kernel IMAGE       default: BRINGUP_KERNEL, or what \`npm run kernel\` built
  --examples N         how many mutants to show of each kind of difference (default: 3)`;

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

function readFlags() {
  const text = (fallback?: string) => ({ type: 'string', ...(fallback && { default: fallback }) }) as const;
  const options = {
    ...{
      boards: text('stock'),
      only: text(),
      answers: text(),
      seed: text(),
      count: text('100'),
      edit: text(),
      again: text(),
    },
    ...{ jobs: text(String(availableParallelism())), kernel: text(kernelImage), examples: text('3') },
    ...({ accept: { type: 'boolean' }, help: { type: 'boolean' } } as const),
  };
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    return fail(`${error.message}\n\n${USAGE}`);
  }
}

const flags = readFlags();
if (flags.help) {
  console.log(USAGE);
  process.exit();
}
const numberOf = (name: string) =>
  /^[1-9]\d*$/.test(flags[name]) ? Number(flags[name]) : fail(`--${name} must be a number above 0`);
const [count, jobs, examples] = ['count', 'jobs', 'examples'].map(numberOf);
if (![undefined, 'differing', 'all'].includes(flags.again)) fail('--again must be differing or all');
const typedPath = (path: string) => resolve(process.env.INIT_CWD ?? '.', path);

// These list the stock boards as they load.
if (flags.boards !== 'demo') unpackLinux();
const { BOARD_SETS, treeOf } = await import('./boards.js');
const { mutantsOf } = await import('./generate.js');

const { boards: set, answers } = BOARD_SETS[flags.boards] ?? fail('--boards must be stock, others or demo');
if (set.length === 0) fail("the stock boards are in the kernel's source: `apt-get install linux-source-6.12`");
if (flags.only !== undefined && !set.includes(flags.only)) fail(`--only must be one of ${set.join(', ')}`);
const boards = flags.only ? [flags.only] : set;
const file = flags.answers ? typedPath(flags.answers) : answers;
const stored = new Map(readAnswers(file).map((each) => [keyOf(each), each]));
const differencesOf = (each: Answered) => compareAnswer(treeOf(each), each.answer);

function mutantsToBoot(): Mutant[] {
  const [, board, edit] = /^(\S+): (.*)/s.exec(flags.edit ?? '') ?? [];
  if (flags.edit !== undefined && !boards.includes(board))
    fail(`--edit must start with one of ${boards.join(', ')}, and a colon`);
  const unedited = boards.map((board) => ({ board, edit: '' }));
  const seeded = flags.seed === undefined ? [] : [...unedited, ...mutantsOf(boards, flags.seed, count)];
  const again = [...stored.values()].filter(
    (each) => flags.again === 'all' || (flags.again && differencesOf(each).length > 0),
  );
  return [...(board ? [{ board, edit }] : []), ...again, ...seeded.filter((each) => !stored.has(keyOf(each)))];
}

/** Returns how many could not be booted. The file is written after each, so that nothing is lost to Ctrl-C. */
async function bootAll(mutants: Mutant[]): Promise<number> {
  const kernel = typedPath(flags.kernel);
  if (!existsSync(kernel)) fail(`there is no kernel at ${kernel}: \`npm run kernel\` builds it`);
  const order = [...new Set([...stored.keys(), ...mutants.map(keyOf)])];
  const queue = mutants.values();
  let [done, failures] = [0, 0];

  async function serve() {
    const worker = fork(join(import.meta.dirname, 'worker.ts'), [kernel]);
    worker.on('exit', (status) => status !== 0 && fail('a worker has died; run the same command again to go on'));
    for (const { board, edit } of queue) {
      worker.send({ board, edit });
      const [{ answer, error }] = await once(worker, 'message');
      const key = keyOf({ board, edit });
      if (error) {
        console.error(`${key}\n  could not be booted: ${error}`);
        if (!edit) fail('A board without an edit has to boot.');
        failures++;
      } else {
        stored.set(key, { board, edit, answer, accepted: stored.get(key)?.accepted });
        writeAnswers(
          file,
          order.flatMap((each) => stored.get(each) ?? []),
        );
      }
      if (++done % 25 === 0) console.error(`booted ${done} of ${mutants.length}`);
    }
    worker.disconnect();
  }
  await Promise.all(Array.from({ length: Math.min(jobs, mutants.length) }, serve));
  return failures;
}

/** A device that waits is mostly the result of one that does not, and what is enumerated the result of both. */
function kindOf(differences: ReturnType<typeof differencesOf>): string {
  const rank = ({ ours, linux }) => (ours.startsWith('finds') ? 2 : Number([ours, linux].includes('deferred')));
  const [{ path, ours, linux }] = differences.toSorted((one, other) => rank(one) - rank(other));
  return worded({ path: basename(path).replace(/[@-].*/, '') || '/', ours, linux }).replace(/ at \S+( speed)?/g, '');
}

const mutants = mutantsToBoot();
const failures = mutants.length > 0 ? await bootAll(mutants) : 0;
if (stored.size === 0) fail(`${file} has no answers: give --seed`);

const kinds = new Map<string, string[]>();
let [unaccepted, differing] = [0, 0];
for (const each of stored.values()) {
  const differences = differencesOf(each);
  if (flags.accept) each.accepted = differences.length > 0 ? differences.map(worded) : undefined;
  if (differences.map(worded).join() !== (each.accepted ?? []).join()) unaccepted++;
  if (differences.length === 0) continue;
  if (each.edit) differing++;
  const kind = kindOf(differences);
  kinds.set(kind, [
    ...(kinds.get(kind) ?? []),
    `${keyOf(each)}${each.answer.reason ? `\n      ${each.answer.reason}` : ''}`,
  ]);
}
if (flags.accept) writeAnswers(file, [...stored.values()]);

for (const [kind, keys] of [...kinds].sort(([, one], [, other]) => other.length - one.length)) {
  console.log(`${keys.length} × ${kind}`);
  for (const key of keys.slice(0, examples)) console.log(`    ${key}`);
}
const all = [...stored.values()].filter(({ edit }) => edit);
const agreeing = all.length - differing;
console.log(
  `${agreeing} of ${all.length} mutants agree${all.length > 0 ? ` (${((100 * agreeing) / all.length).toFixed(1)}%)` : ''}.`,
);
if (failures > 0) console.log(`${failures} could not be booted.`);
process.exitCode = unaccepted + failures > 0 ? 1 : 0;
