import { diffTrees, readBlob } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { bringup } from '../support/bringup.js';
import { describeWith } from '../support/needs.js';
import { listing, referenceBlob, referenceOf, scratchFolder, writeAsFolder } from './reference.js';

const BOARDS = { a: 'tegra210-p3450-0000', b: 'tegra186-p2771-0000' };

const image = (name: string, file: string, type = 'flat_dt', compression = 'none') =>
  `${name} { description = "${name}"; data = /incbin/("${file}"); type = "${type}"; arch = "arm64"; os = "linux";
     compression = "${compression}"; load = <0>; entry = <0>; hash-1 { algo = "sha256"; }; };`;

const IMAGE_SOURCE = `/dts-v1/; / {
  description = "test"; #address-cells = <1>;
  images {
    ${image('kernel', 'kernel', 'kernel')} ${image('fdt-a', 'a.dtb')}
    ${image('fdt-b', 'b.dtb.gz', 'flat_dt', 'gzip')} ${image('extra', 'extra.dtbo')}
  };
  configurations {
    default = "b";
    a { kernel = "kernel"; fdt = "fdt-a"; };
    b { kernel = "kernel"; fdt = "fdt-b"; };
    a-extra { kernel = "kernel"; fdt = "fdt-a", "extra"; };
  };
};`;

describeWith(['linux', 'cpp', 'dtc', 'fdtoverlay', 'mkimage', 'tar', 'gzip'], 'containers', () => {
  const cwd = scratchFolder();
  const shell = (command: string) => execSync(command, { cwd, stdio: 'pipe' });
  const read = (name: string) => readFileSync(join(cwd, name));
  const taken = (name: string, select?: string) =>
    listing(loadTree(join(cwd, name), { openFit: true, select }).toBlob());

  beforeAll(async () => {
    for (const [name, board] of Object.entries(BOARDS)) {
      writeFileSync(join(cwd, `${name}.dtb`), (await referenceBlob(`arch/arm64/boot/dts/nvidia/${board}.dts`, '-@'))!);
    }
    writeFileSync(join(cwd, 'extra.dtbo'), referenceOf('/dts-v1/; /plugin/; &gpio { extra; };')!);
    writeFileSync(join(cwd, 'kernel'), 'not a kernel.');
    writeFileSync(join(cwd, 'image.its'), IMAGE_SOURCE);
    shell('gzip -k b.dtb && fdtoverlay -i a.dtb -o a-extra.dtb extra.dtbo');
    writeAsFolder(readBlob(read('a.dtb')).root, join(cwd, 'sys/firmware/devicetree/base'));
    // As a tool that saves space leaves a copy.
    shell("cd sys/firmware/devicetree/base && ln -f '#size-cells' '#address-cells'");
  });

  it.each(['', '-E', '-E -B 0x200', '-E -p 0x4000'])('opens a FIT image made by mkimage %s', (flags) => {
    shell(`mkimage ${flags} -f image.its image.itb`);
    expect(taken('image.itb')).toBe(listing(read('b.dtb')));
    expect(taken('image.itb', 'a')).toBe(listing(read('a.dtb')));
    expect(taken('image.itb', '2')).toBe(listing(read('a-extra.dtb')));
    expect(shell('mkimage -l image.itb').toString()).toContain('Configuration 2 (a-extra)');
  });

  it('boots a tree of an automatic FIT image as it boots that blob', () => {
    shell('mkimage -f auto -A arm64 -O linux -T kernel -C none -d kernel -b a.dtb -b b.dtb auto.itb');
    const devices = (...args: string[]) => JSON.parse(bringup(['boot', '--json', ...args], { cwd }).stdout).devices;
    expect(devices('auto.itb', '--select', 'conf-2')).toEqual(devices('b.dtb'));
    expect(devices('auto.itb')).toEqual(devices('a.dtb'));
    expect(devices('a.dtb')).not.toEqual(devices('b.dtb'));
  });

  it('finds the blob in a legacy image, and refuses a FIT image without one', () => {
    shell('mkimage -A arm64 -T firmware -C none -d a.dtb legacy.img');
    expect(taken('legacy.img')).toBe(listing(read('a.dtb')));
    shell('mkimage -f auto -A arm64 -O linux -T kernel -C none -d kernel bare.itb');
    expect(bringup(['boot', 'bare.itb'], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no device tree'),
    });
  });

  it.each(['--format=gnu -z sys', '--format=pax sys', '--format=ustar sys', '-z -C sys/firmware/devicetree/base .'])(
    'opens /proc/device-tree as packed by tar %s',
    (flags) => {
      shell(`tar -cf tree.tar ${flags}`);
      expect(diffTrees(readBlob(read('a.dtb')), loadTree(join(cwd, 'tree.tar'))).differences).toEqual([]);
    },
  );
});
