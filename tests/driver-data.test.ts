import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it, onTestFinished } from 'vitest';

const PROGRAM = `
import { Kernel, nullPlatform, type Device, type DeviceSpec, type Driver } from '../src/index.js';

const typed: Driver<{ hz: number }> = { name: 'typed', probe: (device) => void device.data?.hz.toFixed() };
const plain: Driver = { name: 'plain', probe: (device: Device) => void device.spec.regs?.[0]?.address.toString() };
const kernel = new Kernel(nullPlatform(), { drivers: [typed, plain] });
const spec: DeviceSpec = { name: 'a', driver: typed, regs: [{ address: 1n, size: 1 }] };

kernel.addDevice(spec);
kernel.addDevice({ name: 'b', driver: plain, data: 'anything' });
const device: Device = kernel.addDevice({ name: 'c', driver: typed, data: { hz: 1 }, regs: [{ address: 1, size: 1 }] });
kernel.addDevice({ name: 'd', parent: device, driver: typed, data: { hz: 'fast' } });
`;

it("checks a device's data against its driver's type", { timeout: 60_000 }, () => {
  const folder = mkdtempSync(join(import.meta.dirname, '../packages/core/.types-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'program.ts');
  writeFileSync(file, PROGRAM);

  const { config } = ts.readConfigFile(join(import.meta.dirname, '../tsconfig.base.json'), ts.sys.readFile);
  const program = ts.createProgram([file], ts.convertCompilerOptionsFromJson(config.compilerOptions, folder).options);
  const errors = program.getSemanticDiagnostics(program.getSourceFile(file));
  expect(errors.map(({ start }) => PROGRAM.slice(start).split('\n')[0])).toEqual(["hz: 'fast' } });"]);
});
