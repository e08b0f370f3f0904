import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { boot } from '@sdk/board';
import { loadFlashed } from '@sdk/board/node';
import { loadTree } from '@sdk/dt/node';
import { beforeAll, describe, expect, it } from 'vitest';
import { bringup, demoBoard, scratchFolder } from '../test-support.js';

const { folder, file: write } = scratchFolder();
const file = (name, contents) => (mkdirSync(dirname(join(folder, name)), { recursive: true }), write(name, contents));
const program = (name, text) => spawnSync('chmod', ['+x', file(`bin/${name}`, `#!/bin/sh\necho '${text}'\n`)]);

const BASE = 'board/sys/firmware/devicetree/base';
const [SERIAL, MAC, ECID, UUID] = [
  '1421022011234',
  '48:b0:2d:5e:11:22',
  '0x8001234567',
  '0f1e2d3c-aaaa-bbbb-cccc-0123456789ab',
];
const SECRETS = [SERIAL, MAC, ECID, UUID, '48b02d5e1122', 'DISK0042', '4ab0:2dff:fe5e:1122', 'ANDROID77'];
const ARGUMENTS = `root=/dev/nvme0n1p1 resume=UUID=${UUID} androidboot.serialno=ANDROID77 ethaddr=${MAC} quiet`;
const LOG = `[ 0.0] Kernel command line: ${ARGUMENTS}
[ 0.1] 3100000.serial: ttyTHS1 at MMIO 0x3100000
[ 1.0] usb 1-2: SerialNumber: DISK0042
[ 1.1] module ${SERIAL}, ECID: ${ECID}
[ 2.0] r8169 0008:01:00.0 enx48b02d5e1122: RTL8168h, ${MAC}, fe80::4ab0:2dff:fe5e:1122`;
const PINS = `Pin config settings per pin group
Format: group (name): configs
7 (pex_l4_rst_n_pl1): 
\tpull=0
\ttristate=1
\tenable-input=0
\tfunction=pe4
`;

const tree = loadTree(demoBoard('devkit'));
const collect = (top) =>
  spawnSync('sh', ['-s', join(folder, top)], {
    input: script,
    env: { ...process.env, PATH: `${join(folder, 'bin')}:${process.env.PATH}` },
    maxBuffer: 1 << 26,
  });
const reportOn = async (path, options) => {
  const { tree, firmware } = await loadFlashed(path, options);
  return boot(tree, { firmware }).report();
};
const briefly = ({ findings }) =>
  findings.map(({ id, location }) => `${id} ${location.file.replace(/.*\//, '')}:${location.line}`);

let script, bytes, archive;
describe.skipIf(process.platform === 'win32')('collect', () => {
  beforeAll(() => {
    for (const { path, properties, name } of tree.nodes()) {
      for (const property of [{ name: 'name', bytes: name }, ...properties])
        file(`${BASE}${path}/${property.name}`, property.bytes);
    }
    const properties = {
      'serial-number': SERIAL,
      'ethernet/local-mac-address': MAC,
      'ethernet/mac-address': MAC,
      'chosen/nvidia,ether-mac0': MAC,
      'chosen/ecid': ECID,
      'chosen/bootargs': ARGUMENTS,
      'chosen/ids': '3767-0005-300',
      'chosen/odm-data/hsio-uphy-config-0': '',
    };
    for (const [name, value] of Object.entries(properties)) file(`${BASE}/${name}`, `${value}\0`);
    file('board/proc/cmdline', `${ARGUMENTS}\n`);
    file(
      'board/proc/config.gz',
      gzipSync('CONFIG_SOME_UUID=y\nCONFIG_BLK_DEV_NVME=y\n# CONFIG_PWM_TEGRA is not set\n'),
    );
    file('board/boot/extlinux/extlinux.conf', `LABEL primary\n  APPEND ${ARGUMENTS}\n`);
    file('board/sys/kernel/debug/devices_deferred', 'fan\n');
    file('board/sys/kernel/debug/pinctrl/2430000.pinmux/pinconf-groups', PINS);
    program('dmesg', LOG);
    program('lspci', '0004:00:00.0 PCI bridge [0604]: NVIDIA Corporation Device [10de:229c]');
    program('lsusb', '');
    script = bringup(['collect']).stdout;
    const { stdout, stderr, status } = collect('board');
    expect([status, stderr.toString()]).toEqual([0, '']);
    archive = file('board.tar', (bytes = stdout));
  });

  it('leaves out what is unique to the unit, and keeps the rest', async () => {
    expect(SECRETS.filter((secret) => bytes.includes(secret))).toEqual([]);
    const { tree: collected, logs } = await loadFlashed(archive);
    expect(collected.find('/chosen').string('bootargs')).toMatch(/^root=\/dev\/nvme0n1p1 .* quiet$/);
    expect(logs.map(({ name }) => name.split(':').at(-1))).toEqual(['dmesg', 'devices_deferred', 'lspci']);
    expect(Buffer.from(logs[0].content).toString()).toMatch(/serial: ttyTHS1 at[^]*r8169 0008:01:00\.0 enx/);
  });

  it('gives the configuration, the pads and the identity to the verdict', async () => {
    const report = await reportOn(archive);
    expect(briefly(report)).toEqual(['pad-blocks-signal board.tar:pins:5', 'driver-not-built board.tar:config:3']);
    expect(report.firmware).toMatchObject({ boardIds: ['3767-0005-300'], odmdata: { value: 'hsio-uphy-config-0' } });
  });

  it('gives way to flags', () => {
    const pins = file('pins.txt', PINS.replace('tristate=1', 'tristate=0'));
    const config = file('.config', 'CONFIG_BLK_DEV_NVME=m\n');
    const { stdout } = bringup(['boot', '-', '--json', '--config', config, '--pinmux', pins], {
      input: gzipSync(bytes),
    });
    expect(briefly(JSON.parse(stdout))).toContain('root-needs-initramfs .config:1');
    expect(stdout).not.toMatch(/pad-blocks-signal|driver-not-built/);
  });

  it('refuses a machine with no tree, and writes nothing', () => {
    const { stdout, stderr, status } = collect('nowhere');
    expect([status, stdout.length, stderr.toString()]).toEqual([
      2,
      0,
      expect.stringContaining('run this on the board'),
    ]);
  });

  it('refuses an archive that is cut short, or of another version', async () => {
    await expect(loadFlashed(file('cut.tar', bytes.subarray(0, 20_480)))).rejects.toThrow('truncated or damaged');
    await expect(loadFlashed(file('next.tar', Buffer.from(bytes).fill('2', 512, 513)))).rejects.toThrow(
      'collect it again',
    );
  });
});
