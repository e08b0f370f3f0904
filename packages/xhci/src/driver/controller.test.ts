import { DeviceError } from '@sdk/core';
import { DmaFault, Net } from '@sdk/sim';
import { usbDisks, usbKeyboards } from '@sdk/usb';
import { UsbDisk, UsbHub, UsbKeyboard } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { bench, registersOf } from '../test-support.js';
import { USBSTS } from '../registers/operational.js';

const idsOf = ({ findings }) => findings.map(({ id }) => id);

describe('the xHCI driver', () => {
  it.each([
    { contextSize: 32, scratchpads: 0 },
    { contextSize: 64, scratchpads: 33 },
    { contextSize: 64, memoryBase: 2 ** 36 },
  ])('enumerates through hubs with %o', ({ memoryBase, ...model }) => {
    const { a, b, tree, kernel, device } = bench({ model, memoryBase });
    const keyboard = new UsbKeyboard({ speed: 'low' });
    const slow = new UsbHub({ speed: 'full', devices: [keyboard] });
    a.plug(new UsbHub({ devices: [slow, new UsbHub({ devices: [undefined, undefined, new UsbDisk()] })] }));
    b.plug(new UsbKeyboard());
    expect(tree()).toEqual([
      'usb2-0 high hub',
      'usb2-0.1 full hub',
      'usb2-0.1.1 low keyboard',
      'usb2-0.2 high hub',
      'usb2-1 full keyboard',
      'usb3-0 super SuperSpeed hub',
      'usb3-0.2 super SuperSpeed hub',
      'usb3-0.2.3 super disk',
    ]);
    keyboard.type('x'.repeat(200));
    kernel.run(4e6);
    expect(usbKeyboards(kernel)[0].readText()).toBe('x'.repeat(200));
    expect(device.findings).toEqual([]);
  });

  it('follows a disk from one link to the other', () => {
    const { a, tree } = bench();
    a.plug(new UsbDisk());
    expect(tree()).toEqual(['usb3-0 super disk']);
    a.lane.set('the lane is clamped');
    expect(tree()).toEqual(['usb2-0 high disk']);
    a.vbus.set(false);
    expect(tree()).toEqual([]);
  });

  it('leaks no slot or memory, and reports nothing, whenever devices are unplugged', () => {
    const { sim, a, tree, kernel, device } = bench({ model: { slots: 6 } });
    tree();
    const idle = sim.memory.bytesAllocated;
    const hub = new UsbHub();
    const inner = new UsbHub({ speed: 'full', devices: [new UsbKeyboard(), new UsbDisk()] });
    for (let ms = 1; ms < 1600; ms += 37) {
      hub.plug(1, inner);
      a.plug(hub);
      sim.time.after(ms * 1e6, () => (ms % 2 ? hub.unplug(1) : a.unplug()));
      kernel.run(3e6);
      expect(tree()).toHaveLength(ms % 2 ? 2 : 0);
      hub.unplug(1);
      a.unplug();
      expect([tree(), sim.memory.bytesAllocated]).toEqual([[], idle]);
    }
    expect(device.findings).toEqual([]);
  });

  it('stays bound with a wrong interrupt, but its first command times out and no device appears', () => {
    const { a, b, tree, device, kernel } = bench({ line: 41 });
    a.plug(new UsbKeyboard());
    b.plug(new UsbDisk());
    expect([tree(), device.status]).toEqual([[], 'bound']);
    expect(device.findings).toMatchObject([{ id: 'xhci-interrupt-lost', symptom: true }]);
    expect(kernel.log.some(({ message }) => message.includes('timed out waiting for the enable slot command'))).toBe(
      true,
    );
  });

  it('fails its probe while the controller is not ready, and binds once it is', () => {
    const ready = new Net('firmware runs', false);
    const { a, tree, device, kernel } = bench({ model: { ready } });
    a.plug(new UsbDisk());
    expect(tree()).toEqual([]);
    expect(device.error).toMatchObject({ errno: 'ETIMEDOUT', message: expect.stringContaining('Not Ready') });
    ready.set(true);
    kernel.bind(device);
    expect(tree()).toEqual(['usb3-0 super disk']);
  });

  it('gives up a controller that is reset under it', () => {
    const { a, tree, device, kernel, model } = bench();
    a.plug(new UsbDisk());
    tree();
    model.reset();
    expect(() => usbDisks(kernel)[0].read(0, 1)).toThrow('timed out');
    expect([tree(), idsOf(device)]).toEqual([[], ['xhci-controller-died']]);
  });

  it.each(['from the start', 'later'])('reports Host System Error when DMA is refused %s', (when) => {
    const { sim, a, tree, device, kernel } = bench();
    a.plug(new UsbDisk());
    if (when === 'later') tree();
    sim.guardDma(() => {
      throw new DmaFault('blocked');
    });
    if (when === 'later') expect(() => usbDisks(kernel)[0].read(0, 1)).toThrow('is gone');
    expect([tree(), idsOf(device)]).toEqual([[], ['xhci-host-system-error']]);
  });

  it('aborts the addressing of a device that never answers, and goes on', () => {
    const { a, b, tree, device } = bench();
    a.plug(Object.assign(new UsbKeyboard(), { in: () => 'nak' }));
    b.plug(new UsbDisk());
    expect([tree(), idsOf(device)]).toEqual([['usb3-1 super disk'], ['usb-enumeration-failed']]);
    expect(device.findings[0].message).toContain('command aborted');
  });

  it('reports the device for which no slot is left', () => {
    const { a, b, tree, device } = bench({ model: { slots: 1 } });
    a.plug(new UsbKeyboard());
    b.plug(new UsbKeyboard());
    expect(tree()).toEqual(['usb2-0 full keyboard']);
    expect(device.findings[0].message).toContain('no slots (ENOSPC)');
  });

  it.each(['EIO', 'ETIMEDOUT'])('halts, then frees all its memory, after %s at any step', (errno) => {
    const run = (failAt) => {
      let steps = 0;
      const onStep = () => {
        if (++steps === failAt) throw new DeviceError(errno, 'injected');
      };
      const { sim, a, b, kernel, model, interrupt } = bench({ kernel: { onStep } });
      const isHalted = () => registersOf(model).operational.read(USBSTS).halted === 1;
      a.plug(new UsbHub({ ports: 1, speed: 'high', devices: [new UsbKeyboard()] }));
      b.plug(new UsbDisk());
      kernel.run(1e6);
      a.unplug();
      kernel.run(1e6);

      const allocate = sim.memory.bytesAllocated;
      let whenHalted = allocate;
      const write = model.write.bind(model);
      model.write = (...args) => {
        if (!isHalted()) whenHalted = sim.memory.bytesAllocated;
        write(...args);
      };
      kernel.shutdown();
      expect([isHalted(), whenHalted, interrupt.value], `step ${failAt}`).toEqual([true, allocate, false]);
      expect([sim.memory.bytesAllocated, kernel.countsInUse.size], `step ${failAt}`).toEqual([0, 0]);
      return steps;
    };
    const steps = run(0);
    expect(steps).toBeGreaterThan(80);
    for (let step = 1; step <= steps; step++) run(step);
  });
});
