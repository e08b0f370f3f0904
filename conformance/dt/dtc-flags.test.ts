import { readBlob } from '@sdk/dt';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { bringup } from '../support/bringup.js';
import { describeWith } from '../support/needs.js';
import { preprocessed, scratchFolder, writeAsFolder } from './reference.js';

const SOURCE = String.raw`/dts-v1/;
/memreserve/ 0x2000 0x10;
/memreserve/ 0x1000 0x20;
/memreserve/ 0x1000 0x10;
/include/ "part.dtsi"
/ {
  compatible = "acme,b", "acme,a";
  values { z = [01 02 03]; Y = ""; x = "\t\"\\\a"; w = <0 1 0x61626300>; v = "é"; u = "a", "", ""; t; };
  cpus { cpu@3 { reg = <3>; }; cpu@1 { reg = <1>; }; };
};`;

describeWith(['linux', 'cpp', 'dtc'], "dtc's flags", () => {
  const cwd = scratchFolder();
  const dtc = (args: string[], input?: string) =>
    execFileSync('dtc', args, { cwd, input, stdio: 'pipe', maxBuffer: 1 << 26 });
  const read = (name: string) => readFileSync(join(cwd, name));

  beforeAll(() => {
    mkdirSync(join(cwd, 'parts'));
    writeFileSync(join(cwd, 'parts/part.dtsi'), '/ { l: part { self = <&l>; }; };');
    writeFileSync(join(cwd, 'small.dts'), SOURCE);
    writeFileSync(join(cwd, 'board.dts'), preprocessed('arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts'), 'latin1');
    writeFileSync(join(cwd, 'overlay.dts'), '/dts-v1/; /plugin/; &b { z: z { a = <&z &a>; }; }; &a { };');
    for (const name of ['small', 'board']) dtc(['-@', '-i', 'parts', '-o', `${name}.dtb`, `${name}.dts`]);
    writeAsFolder(readBlob(read('small.dtb')).root, join(cwd, 'folder'));
  });

  it.each([
    '-I dts -O dtb -V 17 -q -i parts small.dts',
    '-Idts -Odtb -V17 -iparts -@ -s small.dts',
    '-i parts -p 1001 small.dts',
    '-i parts -S 0x1000 small.dts',
    '-i parts -S 10 small.dts',
    '-i parts -a 256 small.dts',
    '-i parts -S 1025 -a 512 -R 3 small.dts',
    '-i parts -p 010 -a 8 -b 0x100 small.dts',
    '-b 0 -i parts -Wno-unit_address_vs_reg -W no-reg_format -E no-reg_format small.dts',
    '--in-format dts --out-format dtb --out-version 17 --pad 4 --align 16 --reserve 1 --boot-cpu 2 --sort board.dts',
    '-@ -s -R 8 -p 4096 board.dts',
    '-@ -s overlay.dts',
    '-I dtb -O dtb -s -p 64 board.dtb',
    '-I dtb -O dts small.dtb',
    '-I dtb -O dts -s small.dtb',
    '-I dtb board.dtb',
    '-I fs -O dtb folder',
    '-I fs -O dts folder',
    '-I fs -O dtb -s folder',
  ])('give the same bytes: %s', (line) => {
    const args = line.split(' ');
    expect(bringup(['compile', ...args, '-o', 'ours'], { cwd }).status).toBe(0);
    dtc([...args, '-o', 'theirs']);
    expect(read('ours').toString('latin1')).toBe(read('theirs').toString('latin1'));
  });

  it.each([
    ['-i parts -o out.dtb -d out.d small.dts', ['out.dtb', 'out.d']],
    ['-i parts -o out.dtb -d out.d', ['out.dtb', 'out.d']],
    ['-o out.dts -d out.d small.dtb', ['out.dts', 'out.d']],
  ])('write the same files: %s', (line, outputs) => {
    const input = line.includes('small') ? undefined : SOURCE;
    expect(bringup(['compile', ...line.split(' ')], { cwd, input }).status).toBe(0);
    const ours = outputs.map((name) => read(name).toString('latin1'));
    dtc(line.split(' '), input);
    expect(ours).toEqual(outputs.map((name) => read(name).toString('latin1')));
  });

  it('list source so that dtc compiles it to the same blob', () => {
    expect(bringup(['compile', '-O', 'dts', '-o', 'listed.dts', 'board.dts'], { cwd }).status).toBe(0);
    expect(dtc(['-@', 'listed.dts']).length).toBe(read('board.dtb').length);
    expect(dtc(['listed.dts']).equals(dtc(['board.dts']))).toBe(true);
  });

  it("are all known: each one in dtc's help is either taken or refused by name", () => {
    const flags = Array.from(
      dtc(['--help'])
        .toString()
        .matchAll(/^ {2}(-.), --[\w-]+/gm),
      ([, flag]) => flag!,
    );
    const help = bringup(['compile', '--help']).stdout;
    const others = flags.filter((flag) => !help.includes(`\n  ${flag}`));
    expect(others).toEqual(['-f', '-H', '-A', '-T', '-v']);
    for (const flag of others) {
      expect(bringup(['compile', flag, 'board.dts'], { cwd })).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`dtc's ${flag} `),
      });
    }
  });
});
