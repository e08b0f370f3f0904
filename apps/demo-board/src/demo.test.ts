import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { UsbIpClient } from './scenarios/usbip-client.js';
import { boardFile } from './test-support.js';

// These run the bundle, which `npm run build` makes.
const bundle = join(import.meta.dirname, '../dist/demo.js');
const folder = mkdtempSync(join(tmpdir(), 'demo-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** As `npm run demo` does when it is typed in `folder`. */
const env = { ...process.env, npm_lifecycle_event: 'demo', INIT_CWD: folder };
const demo = (args, input = '') => spawnSync(process.execPath, [bundle, ...args], { env, input, encoding: 'utf8' });

it('lists the scenarios, and runs them all', () => {
  expect(demo([])).toMatchObject({ status: 0, stdout: expect.stringMatching(/hot-reset +a busy DMA client/) });
  expect(demo(['all'])).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/All \d+ scenarios hold/),
  });
});

it("runs a script on the user's own tree, with paths from where the command was typed", () => {
  mkdirSync(join(folder, 'include'));
  writeFileSync(join(folder, 'include/base.dtsi'), `#include "${boardFile('devkit.dts')}"`);
  writeFileSync(join(folder, 'mine.dts'), '#include <base.dtsi>');
  writeFileSync(join(folder, 'off.dtso'), '/dts-v1/; /plugin/; &pcie_c4 { status = "disabled"; };');
  writeFileSync(
    join(folder, 'steps'),
    '\ufeff# Try it\r\nexpect pcie_c4 disabled\r\n\r\nunplug "USB 2 header"\r\nexpect fan failed\r\nports\r\n',
  );
  const options = ['-I', 'include', '--overlay', 'off.dtso', '--wiring', boardFile('carrier.wiring.yaml')];
  const { status, stdout, stderr } = demo(['prompt', 'mine.dts', '--script', 'steps', ...options]);
  expect(stderr).toBe('steps:5: fan is assumed, not failed\n');
  expect(stdout).toContain('> unplug "USB 2 header"\n- usb2-2: Simulated keyboard');
  expect(stdout).not.toContain('> ports');
  expect(status).toBe(1);
});

it('takes commands from a pipe, up to quit', () => {
  const { status, stdout } = demo(['prompt', 'tablet'], 'pwm backlight 50%\nquit\nnonsense\n');
  expect(stdout).toContain('pwm:1 is high for 50%');
  expect(status).toBe(0);
});

it("runs a plug-in's chip, with --plugin", () => {
  writeFileSync(
    join(folder, 'acme.mjs'),
    `const block = { name: 'id', compatible: ['acme,id'], regs: [{ address: 0x1000, size: 4 }] };
     const driver = { name: 'acme-id', compatible: ['acme,id'], probe() {} };
     const build = (sim) => sim.block('id').map(0, { read: () => 0xac3e, write() {} });
     export const chips = [{ name: 'acme', compatible: ['acme,soc'], subsystems: [{ blocks: [block], drivers: [driver], build }] }];`,
  );
  writeFileSync(
    join(folder, 'acme.dts'),
    `/dts-v1/; / { compatible = "acme,soc"; #address-cells = <1>; #size-cells = <1>;
       id: id@1000 { compatible = "acme,id"; reg = <0x1000 4>; }; };`,
  );
  const commands = 'expect id up\nread id 0x1000\n';
  expect(demo(['prompt', 'acme.dts', '--plugin', 'acme.mjs'], commands)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('ac3e'),
  });
  expect(demo(['prompt', 'acme.dts'], commands).stderr).toContain('id is assumed, not up');
});

it.each([
  [['prompt', '--plugin', 'absent'], 'cannot load the plug-in absent'],
  [['prompt'], '<stdin>:2: there is no command "nonsense"'],
  [['prompt', 'devkti'], 'did you mean devkit?'],
  [['prompt', 'absent.dts'], 'absent.dts'],
  [['prompt', '--script', 'absent'], 'cannot read the script absent: no such file or directory\n'],
  [['prompt', '-'], 'use --script'],
  [['hotplgu'], 'did you mean hotplug?'],
  [['fan', '--serve'], '--serve goes with the usbip scenario'],
])('ends with status 2 for %j', (args, message) => {
  const { status, stderr } = demo(args, 'ports\nnonsense\n');
  expect(stderr).toContain(message);
  expect(stderr).not.toContain('    at ');
  expect(status).toBe(2);
});

it('keeps serving with --serve, at the port that it prints, until it is interrupted', async () => {
  const child = spawn(process.execPath, [bundle, 'usbip', '--serve'], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill());
  const exit = once(child, 'exit');
  let text = '';
  child.stdout.on('data', (chunk) => (text += chunk));
  await expect.poll(() => text, { timeout: 60_000 }).toContain('Serving until');

  const [, port, host, busId] = /usbip --tcp-port (\d+) attach --remote (127\.0\.0\.1) --busid (\S+)/.exec(text);
  const client = new UsbIpClient({ host, port: Number(port) });
  expect(await client.import(busId)).toEqual({ vendorId: 0x1209, productId: 5 });
  await client.close();
  child.kill('SIGINT');
  expect(await exit).toEqual([0, null]);
});
