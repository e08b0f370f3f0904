import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildBoard } from '@sdk/board';
import { readBoardLog } from '@sdk/board/log';
import { parseWiring } from '@sdk/board/wiring';
import { expect, it, onTestFinished } from 'vitest';
import { NEEDS, readKernel } from '../linux/guest.js';
import { treeOf } from '../linux/mutants/boards.js';
import { describeWith } from '../support/needs.js';
import { printedBy } from './boot.js';
import { BROKEN, CASES, LACKING, STOCK, UNLOGGED } from './cases.js';
import { readLogs } from './stored.js';

const LOGS = readLogs();
const read = (lines, name = 'log') => readBoardLog([{ name, content: lines.join('\n') }]);
const caseNamed = (name) => CASES.find((each) => each.name === name);
const stockLogOf = ({ board }) => LOGS.get(board.replace('.dts', ''));

const booted = new Map();
/** The findings that a log bears on. Each tree is booted once. */
async function judged({ board, edit = '', wiring }, lines, name) {
  const key = [board, edit, wiring].join();
  if (!booted.has(key)) {
    const built = buildBoard(treeOf({ board, edit }), { wiring: wiring && parseWiring(wiring) });
    built.powerOn();
    booted.set(key, [built.run, built.board.diagnose()]);
  }
  return (await read(lines, name)).judge(...booted.get(key)).report.findings.filter(({ log }) => log);
}

const faults = (findings) => findings.filter(({ severity }) => severity !== 'note');
const placed = (findings) => faults(findings).map(({ id, node }) => `${id} ${node.replace(/.*\//, '')}`);
const verdicts = (findings) => findings.map(({ log }) => log.verdict);

describeWith(['linux'], "a real kernel's stored logs", () => {
  it.each(STOCK)('reports nothing of $name, with its tree or without', async (each) => {
    expect(await judged(each, LOGS.get(each.name))).toEqual([]);
    expect((await read(LOGS.get(each.name))).explain()).toMatchObject({ findings: [], dmesg: { isWhole: true } });
  });

  it.each(BROKEN)('confirms the cause of $name, and adds no other', async (each) => {
    const expected = UNLOGGED.includes(each.name) ? [] : ['confirmed'];
    expect(verdicts(await judged(each, LOGS.get(each.name)))).toEqual(expected);
  });

  it.each(LACKING)('names the cause of $name', async (each) => {
    expect(placed(await judged(each, LOGS.get(each.name)))).toEqual(each.gives);
  });

  // A fan that works prints nothing, and nor do the expander's other users.
  it.each(BROKEN.filter(({ name }) => ![...UNLOGGED, 'fan-period', 'tx2-expander-disabled'].includes(name)))(
    "leaves no error of $name standing on the stock board's log",
    async (each) => {
      const [first, ...others] = await judged(each, stockLogOf(each));
      expect(first.id === 'log-other-tree' || first.log.verdict === 'contradicted').toBe(true);
      expect(verdicts(others)).not.toContain('confirmed');
    },
  );

  it('withdraws nothing, and blames no driver, on a part of a true log', async () => {
    const searches = [/usb/, /pci/, /xhci|xusb/, /fail|error/i, /tegra/, /Linux|Freeing|Kernel/];
    for (const each of [...BROKEN, ...STOCK]) {
      const log = LOGS.get(each.name);
      const cuts = [0.25, 0.5, 0.75].map((share) => Math.floor(log.length * share));
      const parts = [
        ...cuts.flatMap((at) => [log.slice(0, at), log.slice(at)]),
        ...searches.map((words) => log.filter((line) => words.test(line))),
      ];
      for (const part of parts) {
        const findings = await judged(each, part);
        expect(verdicts(findings), each.name).not.toContain('contradicted');
        expect(placed(findings.filter(({ log }) => log.verdict === 'board-only')), each.name).toEqual([]);
      }
    }
  });

  it('confirms no mistake with the log of a kernel that lacks something else', async () => {
    const confirmed = [];
    for (const each of BROKEN) {
      for (const { name } of LACKING.filter(({ board }) => board === each.board)) {
        if (verdicts(await judged(each, LOGS.get(name))).includes('confirmed')) confirmed.push(`${each.name}, ${name}`);
      }
    }
    // A supplier that is disabled and one that has no driver leave the same lines.
    expect(confirmed).toEqual(['pcie-slot-gpio-disabled, no-gpio-driver', 'tx2-expander-disabled, absent-expander']);
  });

  it("says first that another board's log is of another tree", async () => {
    const findings = await judged(caseNamed('host-without-clock-names'), LOGS.get('xavier-host-without-clocks'));
    expect(findings[0]).toMatchObject({ id: 'log-other-tree', message: expect.stringContaining('AGX Xavier') });
    expect(verdicts(findings)).not.toContain('confirmed');
  });
});

describeWith(['linux', 'dmesg'], "util-linux's dmesg", () => {
  const forms = [
    '-r',
    '-t',
    '-T',
    '-d',
    '-e',
    '-x',
    '-H -P',
    '-Td',
    '--time-format=iso',
    '--time-format=delta',
    '-L=always',
  ];
  it.each(forms)('is read alike with %s', async (flags) => {
    const folder = mkdtempSync(join(tmpdir(), 'dmesg-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const each = caseNamed('no-firmware');
    const records = LOGS.get(each.name).map((line, index) => `<6>[${(index / 7).toFixed(6).padStart(12)}] ${line}\n`);
    writeFileSync(join(folder, 'log'), records.join(''));
    const options = flags.replace('-L=', '--color=').split(' ');
    const lines = execFileSync('dmesg', ['-F', join(folder, 'log'), ...options], { encoding: 'utf8' }).split('\n');
    expect(placed(await judged(each, lines))).toEqual(each.gives);
    expect((await read(lines)).explain().dmesg.isWhole).toBe(true);
  });
});

describeWith(['linux', ...NEEDS], "a real kernel's log, live", () => {
  it('confirms a disabled supply, and so does its devices_deferred alone', async () => {
    const each = caseNamed('pcie-slot-supply-disabled');
    const { log, deferred } = await printedBy(each, readKernel());
    expect(verdicts(await judged(each, log))).toEqual(['confirmed']);
    expect(verdicts(await judged(each, [deferred]))).toEqual(['confirmed']);
  }, 120_000);

  it.each(['no-bpmp-driver'].map(caseNamed))(
    'names the cause of $name',
    async (each) => {
      const { log } = await printedBy(each, readKernel());
      expect(placed(await judged(each, log))).toEqual(each.gives);
    },
    120_000,
  );
});
