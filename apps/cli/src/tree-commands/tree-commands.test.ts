import { readBlob } from '@sdk/dt';
import { Command } from 'commander';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { stderr, stdout } from '../output.js';
import { addTreeCommands } from './index.js';

const FILES = {
  'boards/a.dts': '/dts-v1/;\n/ { usb: usb { status = "disabled"; }; };',
  'boards/a.dtso': '/dts-v1/; /plugin/;\n&usb { status = "okay"; };',
  'boards/bad.dts': '/dts-v1/;\n/ { x = <1 };',
  'sized.dts': '/dts-v1/;\n#include <size.h>\n/ { x = <SIZE EXTRA>; };',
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
