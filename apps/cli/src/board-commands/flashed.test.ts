import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadFlashed } from '@sdk/board/node';
import { compile } from '@sdk/dt';
import { describe, expect, it } from 'vitest';
import { bringup, scratchFolder } from '../test-support.js';

const { folder, file: write } = scratchFolder();
const file = (name, contents) => (mkdirSync(dirname(join(folder, name)), { recursive: true }), write(name, contents));
const blob = (model) =>
  compile(
    `/dts-v1/; / { model = "${model}"; compatible = "nvidia,tegra234"; a { compatible = "acme,a"; }; };`,
  ).toBlob();
const OVERLAY = compile(`/dts-v1/; /plugin/;
  / { f { target-path = "/"; board_config { odm-data = "extra"; }; __overlay__ { model = "extra"; }; }; };`).toBlob();

for (const sku of ['0000', '0005']) file(`l4t/kernel/dtb/kit-p3767-${sku}.dtb`, blob(sku));
file('l4t/kernel/dtb/kit.dtbo', OVERLAY);
file(
  'l4t/kit.conf.common',
  `ODMDATA="gbe-uphy-config-8,hsio-uphy-config-0";
DTB_FILE=kit-p3767-0000.dtb; OVERLAY_DTB_FILE=kit.dtbo;
update_flash_args() {
  case "\${board_sku}" in
    0000|0005) DTB_FILE="kit-p3767-\${board_sku}.dtb" ;;
    *) exit 1 ;;
  esac
}`,
);
const conf = (name, more = '') => file(`l4t/${name}.conf`, `source "\${LDK_DIR}/kit.conf.common";\n${more}\n`);

async function load(path, { firmware, ...options } = {}) {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const board = await loadFlashed(path, { onWarning, firmware: { boardIds: ['3767-0005'], ...firmware }, ...options });
  return { ...board, model: board.tree.root.string('model'), warnings };
}

describe('a flash configuration', () => {
  it('boots what it chooses, and says what that is', () => {
    const { stdout, stderr } = bringup(['boot', conf('extra', 'ODMDATA+=,extra'), '--board-id', '3767-0005', '--json']);
    const { board, firmware } = JSON.parse(stdout);
    expect(board.model).toBe('extra');
    expect(firmware.files.map(({ role }) => role)).toEqual(['flash-configuration', 'tree', 'overlay']);
    expect(stderr).toMatch(/note: tree: .*kit-p3767-0005.dtb/);
  });

  it('cannot be replaced by an output, nor can what it sources', () => {
    const common = join(folder, 'l4t/kit.conf.common');
    expect(bringup(['boot', conf('kit'), '--board-id', '3767-0005', '--html', common]).status).toBe(2);
    expect(readFileSync(common, 'utf8')).toMatch(/^ODMDATA/);
  });

  it('keeps the line of ODMDATA, unless a flag overrides it', async () => {
    const path = conf('lanes', 'ODMDATA=a');
    expect((await load(path)).firmware.odmdata).toMatchObject({ value: 'a', location: { file: path, line: 2 } });
    expect((await load(path, { firmware: { odmdata: { value: 'b' } } })).firmware.odmdata).toEqual({ value: 'b' });
  });

  it.each([[[]], [['3767-0009']], [['3701-0000']]])('lists the choices for the IDs %j', async (boardIds) => {
    await expect(load(conf('kit'), { firmware: { boardIds } })).rejects.toThrow(
      /3767-0000 .*\n.*3767-0005 .*0005.dtb$/,
    );
  });

  it('runs nothing, and asks for the flag at the line that would have to be run', async () => {
    const path = conf('run', `touch ${folder}/ran\nODMDATA=$(cat lanes)`);
    await expect(load(path)).rejects.toThrow(/run.conf:3:.*`cat`[^]*--odmdata/);
    expect((await load(path, { firmware: { odmdata: { value: 'b' } } })).model).toBe('0005');
    expect(() => readFileSync(join(folder, 'ran'))).toThrow('ENOENT');
  });

  it.each([
    ['if true; then', 'not valid bash'],
    ['source absent.conf', 'there is no'],
    ['again() { again; }; again', 'does not come to an end'],
    ['update_flash_args() { DTB_FILE=absent.dtb; }', 'which is not there'],
  ])('is refused with %s', async (line, reason) => {
    await expect(load(conf('bad', line))).rejects.toThrow(reason);
  });

  it("warns where the user's tree is not the one that is flashed", async () => {
    expect((await load(conf('kit'))).warnings).toEqual([]);
    expect((await load(conf('mine', 'DTB_FILE=mine.dtb'))).warnings).toEqual([
      expect.stringMatching(/mine.conf:2:.*is not what is flashed/),
    ]);
  });
});

describe('an extlinux.conf', () => {
  const mine = file('root/boot/mine.dtb', blob('mine'));
  file('root/boot/dtb/kernel_kit.dtb', blob('kit'));
  file('root/boot/a.dtbo', OVERLAY);
  const menu = (name) =>
    file(
      'root/boot/extlinux/extlinux.conf',
      `DEFAULT ${name}\nLABEL primary\n  APPEND \${cbootargs}\nLABEL mine\n  FDT /boot/mine.dtb\n  OVERLAYS /boot/a.dtbo\n`,
    );

  it('gives the tree and overlays of its default entry', async () => {
    expect(await load(menu('mine'))).toMatchObject({
      model: 'mine',
      firmware: { overlays: { length: 1 } },
      warnings: [],
    });
    expect((await load(mine)).warnings).toEqual([]);
  });

  it("warns where the user's tree does not boot", async () => {
    const warnings = [expect.stringContaining('write DEFAULT mine'), expect.stringContaining('has no FDT line')];
    expect(await load(menu('primary'))).toMatchObject({ model: 'kit', warnings });
    expect(await load(menu('primary'), { select: 'mine' })).toMatchObject({
      model: 'mine',
      warnings: warnings.slice(0, 1),
    });
    expect((await load(mine)).warnings).toEqual([expect.stringContaining('is not the tree that boots')]);
  });
});

it.each([
  ['nv-public/include/nvidia-oot', 'nv-public/nv-platform'],
  ['hardware/nvidia/soc/tegra/kernel-include', 'hardware/nvidia/platform/t23x/kit/kernel-dts'],
])("finds the headers in NVIDIA's %s", async (headers, sources) => {
  file(`${headers}/dt-bindings/name.h`, '#define NAME "found"');
  const source = file(
    `${sources}/kit.dts`,
    '/dts-v1/;\n#include <dt-bindings/name.h>\n/ { model = NAME; usb { compatible = "x,usb"; }; };',
  );
  expect((await load(source)).model).toBe('found');
});
