import { compile, readBlob } from '@sdk/dt';
import { Command } from 'commander';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { stderr, stdout } from '../output.js';
import { bringup } from '../test-support.js';
import { addTreeCommands } from './index.js';

const FILES = {
  'boards/a.dts': '/dts-v1/;\n/ { usb: usb { status = "disabled"; }; };',
  'boards/a.dtso': '/dts-v1/; /plugin/;\n&usb { status = "okay"; };',
  'boards/bad.dts': '/dts-v1/;\n/ { x = <1 };',
  'sized.dts': '/dts-v1/;\n#include <size.h>\n/ { x = <SIZE EXTRA>; };',
  'image.its': `/dts-v1/; / {
    images { a { type = "flat_dt"; data = /incbin/("a.dtb"); }; b { type = "flat_dt"; data = /incbin/("b.dtb"); }; };
    configurations { default = "off"; off { fdt = "a"; }; on { fdt = "b"; }; };
  };`,
  'include/size.h': '#define SIZE 4',
};

const home = process.cwd();
let folder: string;

beforeEach(() => {
  process.chdir((folder = mkdtempSync(join(tmpdir(), 'tree-commands-'))));
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(name), { recursive: true });
    writeFileSync(name, text);
  }
});

afterEach(() => {
  process.chdir(home);
  rmSync(folder, { recursive: true });
});

async function run(line: string) {
  const result = { out: '', err: '', failure: undefined as string | undefined, status: 0 };
  const spies = [
    vi.spyOn(stdout, 'writeLine').mockImplementation((text) => (result.out += text)),
    vi.spyOn(stdout, 'writeJson').mockImplementation((text) => (result.out += text)),
    vi.spyOn(stderr, 'writeLine').mockImplementation((text) => (result.err += text)),
  ];
  const program = new Command().exitOverride().configureOutput({ writeErr: () => {} });
  addTreeCommands(program);
  await program.parseAsync(line.split(' '), { from: 'user' }).catch((error: Error) => (result.failure = error.message));
  for (const spy of spies) spy.mockRestore();
  result.status = Number(process.exitCode ?? 0);
  process.exitCode = undefined;
  return result;
}

const blob = (path: string) => readBlob(readFileSync(path));

describe('compile', () => {
  it('takes include folders, macros and overlays', async () => {
    await run('compile sized.dts -I include -D EXTRA=5 -o out.dtb');
    expect(blob('out.dtb').root.cells('x')).toEqual([4, 5]);
    await run('compile boards/a.dts --overlay boards/a.dtso -o out.dtb');
    expect(blob('out.dtb').find('&usb')?.enabled).toBe(true);
  });

  it('goes on past a bad board, and fails at the end', async () => {
    const { err, failure } = await run('compile boards/bad.dts boards/a.dts missing.dts boards/a.dtso --out-dir out');
    expect(readdirSync('out/boards').sort()).toEqual(['a.dtb', 'a.dtbo']);
    expect(err).toMatch(/^boards\/bad.dts:2:12: error: [^]*cannot read missing.dts/);
    expect(failure).toBe('2 of 4 trees did not compile');
  });

  it('keeps an input from above the current folder inside the output folder', async () => {
    process.chdir('include');
    await run('compile ../boards/a.dts --out-dir out');
    expect(existsSync('out/boards/a.dtb')).toBe(true);
  });

  it('leaves the old output when it fails', async () => {
    writeFileSync('out.dtb', 'old');
    expect((await run('compile boards/bad.dts -o out.dtb')).failure).toContain("expected a cell or '>'");
    expect(readFileSync('out.dtb', 'utf8')).toBe('old');
  });

  it.each([
    ['compile boards/a.dts sized.dts -o out.dtb', 'need --out-dir'],
    ['compile boards/a.dts -o ./boards/a.dts', 'would overwrite the input'],
    ['decompile boards/a.dts -o boards/a.dts', 'would overwrite the input'],
    ['compile boards/a.dts --out-dir sized.dts', 'a file is in the way'],
    ['compile boards/a.dts -o x --out-dir y', 'cannot be used with'],
    ['compile boards/a.dts --out-dir out --jobs 0', 'whole number'],
    ['compile - --out-dir out', 'standard input'],
    ['compile boards/a.dts -o x -V 16', 'Only version 17'],
    ['compile boards/a.dts -o x -O asm', "'asm' is invalid"],
    ['compile boards/a.dts -o x.yaml', 'YAML output is not supported'],
    ['compile boards/a.dts -o x -a 3', 'power of two'],
    ['compile boards/a.dts -o x -p 1k', 'whole number'],
    ['compile boards/a.dts -o x -p 1 -S 1', 'cannot be used together'],
    ['compile boards/a.dts -o x -p 0xffffffff', 'limit of 1024 MiB'],
    ['compile boards/a.dts -o x -d x', 'two outputs'],
    ['compile sized.dts -D EXTRA -i include -o x -d include/size.h', 'would overwrite the input'],
    ...['-f', '-H', '-A', '-T', '-L', '-v'].map((flag) => [`compile boards/a.dts -o x ${flag}`, `dtc's ${flag} `]),
    ['diff - -', 'only once'],
  ])('refuses %s', async (line, reason) => expect((await run(line)).failure).toContain(reason));

  it('refuses two inputs with one output', async () => {
    await run('compile boards/a.dts -o boards/a.dtb');
    expect((await run('compile boards/a.dts boards/a.dtb --out-dir out')).failure).toContain(
      'would both be written to',
    );
    expect(existsSync('out')).toBe(false);
  });
});

describe("compile with dtc's flags", () => {
  it('lays the blob out as asked', async () => {
    await run('compile -I dts -O dtb -b 3 -R 2 -p 100 -a 0x40 -Wno-reg_format -E x -qq -o out boards/a.dts');
    const out = readFileSync('out');
    expect([out.length, out.readUInt32BE(4), out.readUInt32BE(8), out.readUInt32BE(28)]).toEqual([256, 256, 88, 3]);
    expect((await run('compile -S 64 -o out boards/a.dts')).err).toContain('more than -S 64');
    expect((await run('compile -q -S 64 -o out boards/a.dts')).err).toBe('');
  });

  it.each([
    ['a.dtb -o out.dts', 'out.dts', true],
    ['a.dtb -O dts -o out.dtb', 'out.dtb', true],
    ['a.dtb -I dtb -o out', 'out', true],
    ['a.dtb -O dts --out-dir out', 'out/a.dts', true],
    ['a.dtb -o out', 'out', false],
    ['boards/a.dts -I dts -o out', 'out', false],
  ])('chooses the format for %s', async (line, output, isSource) => {
    await run('compile boards/a.dts -o a.dtb');
    await run(`compile ${line}`);
    const listing = '/dts-v1/;\n\n/ {\n\n\tusb {\n\t\tstatus = "disabled";\n\t};\n};\n';
    expect(readFileSync(output)).toEqual(isSource ? Buffer.from(listing) : readFileSync('a.dtb'));
  });

  it('lists a string that starts with a digit so that it reads back', async () => {
    writeFileSync('in.dts', '/dts-v1/; / { names = "a", "b", "1c"; };');
    await run('compile in.dts -o out.dts');
    await run('compile out.dts -o out.dtb');
    expect(blob('out.dtb').root.strings('names')).toEqual(['a', 'b', '1c']);
  });

  it('still searches a folder that is named like a format, and writes a rule for make', async () => {
    renameSync('include', 'dts');
    await run('compile sized.dts -I dts -D EXTRA -o out.dtb -d out.d');
    expect(readFileSync('out.d', 'utf8')).toBe('out.dtb: sized.dts dts/size.h\n');
  });

  it('takes -V for the version of the blob only after compile', () => {
    expect(bringup(['compile', '-V', '17', '-o', 'out.dtb'], { input: FILES['boards/a.dts'] })).toMatchObject({
      status: 0,
      stdout: '',
    });
    expect(blob('out.dtb').find('/usb')).toBeDefined();
    for (const args of [['-V'], ['--version'], ['boot', '-V'], ['compile', '--version']]) {
      expect(bringup(args).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
    }
  });
});

describe('a FIT image', () => {
  beforeEach(async () => {
    await run('compile boards/a.dts -o a.dtb');
    await run('compile boards/a.dts --overlay boards/a.dtso -o b.dtb');
    await run('compile image.its -o image.itb');
  });

  it('is compiled and decompiled as it is, unless a tree is selected', async () => {
    expect((await run('decompile image.itb -o own.dts')).err).toContain('--select takes a tree out of it');
    expect(readFileSync('own.dts', 'utf8')).toContain('configurations {');
    await run('decompile image.itb --select on -o on.dts');
    expect(readFileSync('on.dts', 'utf8')).toContain('status = "okay";');
    expect((await run('compile image.itb --select 1 -o on.dtb')).err).toContain('took 1: on');
    expect(readFileSync('on.dtb')).toEqual(readFileSync('b.dtb'));
  });

  it('stands for a tree when it is compared with one', async () => {
    expect((await run('diff image.itb a.dtb')).status).toBe(0);
    expect((await run('diff image.itb a.dtb --select on')).out).toContain('- status = "okay"');
    expect((await run('diff image.itb#off image.itb#on')).out).toContain('+ status = "okay"');
    expect((await run('diff image.itb image.its')).status).toBe(0);
  });
});

it('lets no control character in a name reach the terminal', () => {
  const tree = compile('/dts-v1/; /plugin/; &labelXX { propXX; nodeXX { }; };');
  const hostile = Buffer.from(tree.toBlob()).toString('latin1').replaceAll('XX', '\x1b\x9b');
  writeFileSync('hostile.dtb', hostile, 'latin1');
  writeFileSync('\x1b[2J.dts', '/dts-v1/; / { x; fragment@0 { __overlay__ { }; }; };');
  for (const args of [
    ['decompile', 'hostile.dtb'],
    ['compile', '-O', 'dts', 'hostile.dtb'],
    ['diff', 'hostile.dtb', '\x1b[2J.dts'],
    ['diff', '--json', 'hostile.dtb', '\x1b[2J.dts'],
    ['decompile', '\x1b[2J.dts', '--overlay', 'hostile.dtb'],
  ]) {
    const { stdout, stderr } = bringup(args);
    expect(stdout + stderr).toMatch(/(?:label|prop)(?:\\x1b\\x9b|\\u001b\\u009b|\ufffd\ufffd)/);
    expect(stdout + stderr).not.toMatch(/(?![\t\n])\p{Cc}/u);
  }
});

describe('diff', () => {
  it('is silent about a tree and its decompiled self', async () => {
    await run('decompile boards/a.dts -o again.dts');
    expect(await run('diff boards/a.dts again.dts')).toEqual({ out: '', err: '', failure: undefined, status: 0 });
  });

  it('shows each difference with its line, and exits with 1', async () => {
    await run('compile boards/a.dts --overlay boards/a.dtso -o on.dtb');
    const { out, status } = await run('diff boards/a.dts on.dtb');
    expect(out).toBe('/usb\n  - status = "disabled";  // boards/a.dts:2:25\n  + status = "okay";\n\n1 difference');
    expect(status).toBe(1);
    expect(JSON.parse((await run('diff --json boards/a.dts on.dtb')).out).differences).toMatchObject([
      { kind: 'changed', path: '/usb', property: 'status' },
    ]);
  });
});
