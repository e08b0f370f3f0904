import { expect, it } from 'vitest';
import { allocateDma, getRange, Kernel, mapRegisters, nullPlatform } from './index.js';

function probed(probe, spec = {}) {
  const kernel = new Kernel(nullPlatform());
  const device = kernel.addDevice({ name: 'widget', driver: { name: 'widget', probe }, ...spec });
  kernel.settle();
  return device;
}

it('lets time pass on the null platform, so that a wait times out', () => {
  const device = probed((widget) => widget.waitFor(() => false, { timeoutUs: 5, what: 'nothing' }));
  expect([device.error.errno, device.kernel.platform.now()]).toEqual(['ETIMEDOUT', 5000]);
});

it('refuses registers and DMA on the null platform', () => {
  const { error } = probed((widget) => mapRegisters(widget).io.read(4, 32), { regs: [{ address: 0x1000, size: 8 }] });
  expect([error.errno, error.message]).toEqual(['EFAULT', 'bus error: the null platform has nothing at 0x1004']);
  expect(probed((widget) => allocateDma(widget, 8, 8)).error.errno).toBe('ENOMEM');
});

it.each([0x1_0000_0000, 0x1_0000_0000n])('takes the address %o, and keeps it as a bigint', (address) => {
  const device = probed(() => {}, { regs: [{ address, size: 8 }] });
  expect([getRange(device).address, device.spec.regs[0].address]).toEqual([0x1_0000_0000n, 0x1_0000_0000n]);
});

it.each([1 << 31, -1n, 0.5, 2 ** 53])('refuses the address %o, and adds nothing', (address) => {
  const kernel = new Kernel(nullPlatform());
  expect(() => kernel.addDevice({ name: 'widget', regs: [{ address, size: 8 }] })).toThrow(/address of widget/);
  expect(kernel.devices.size).toBe(0);
});

it("gives a driver its device's data", () => {
  expect(probed(() => {}, { data: { hz: 12 } }).data).toEqual({ hz: 12 });
});
