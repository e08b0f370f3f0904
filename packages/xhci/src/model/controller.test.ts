import { Net } from '@sdk/sim';
import { UsbDisk, UsbKeyboard } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { ENDPOINT_CONTEXT, INPUT_CONTROL, SLOT_CONTEXT } from '../registers/contexts.js';
import { CONFIG, CRCR, DCBAAP, DOORBELL, ERDP, ERSTBA, ERSTSZ, IMAN } from '../registers/operational.js';
import { LinkState, PORTSC, USBCMD, USBSTS } from '../registers/operational.js';
import { Completion, EVENT_SEGMENT, TRB, TrbType } from '../registers/trb.js';
import { bench, registersOf } from '../test-support.js';

const MS = 1e6;
const [SUPER_SPEED_PORT, USB2_PORT] = [PORTSC(0), PORTSC(2)];

/** A running controller, with the test as its driver. Its event ring has two segments of 16. */
function running(options = {}) {
  const made = bench({ model: { scratchpads: 0, ...options } });
  const { sim } = made;
  const { operational, runtime, doorbells } = registersOf(made.model);
  const [contexts, output, input, commands, transfers, events, table] = [...Array(7)].map(() =>
    sim.allocateDma(4096, 4096),
  );
  sim.time.advance(MS);
  contexts.write32(8, output.address);
  for (const index of [0, 1])
    table.write(16 * index, EVENT_SEGMENT.encode({ low: events.address + 256 * index, trbs: 16 }));
  operational.write(CONFIG, { slotsEnabled: 1 });
  operational.write(DCBAAP, { units64: contexts.address / 64 });
  operational.write(CRCR, { units64: commands.address / 64, cycle: 1 });
  runtime.write(ERSTSZ, { segments: 2 });
  runtime.write(ERDP, { units16: events.address / 16 });
  runtime.write(ERSTBA, { units64: table.address / 64 });
  operational.write(USBCMD, { run: 1, interruptEnable: 1 });

  const posted = () =>
    [...Array(32).keys()].map((at) => TRB.decode(events.read(at * 16, 16))).filter(({ type }) => type);
  const ring = (slot, target) => {
    doorbells.write(DOORBELL(slot), { target });
    sim.time.advance(MS);
    return posted().at(-1)?.code;
  };
  let issued = 0;
  const command = (type, fields = {}) => {
    commands.write(16 * issued++, TRB.encode({ type, cycle: 1, ...fields }));
    return ring(0, 0);
  };
  const address = (slot = {}, endpoint = {}) => {
    input.write(0, INPUT_CONTROL.encode({ add: 3 }));
    input.write(32, SLOT_CONTEXT.encode({ speed: 4, rootPort: 1, lastEndpoint: 1, ...slot }));
    input.write(64, ENDPOINT_CONTEXT.encode({ type: 4, maxPacket: 512, low: transfers.address + 1, ...endpoint }));
    return command(TrbType.addressDevice, { slot: 1, low: input.address });
  };
  const wait = (ms) => sim.time.advance(ms * MS);
  return { ...made, operational, runtime, output, commands, transfers, events, posted, ring, command, address, wait };
}

describe('the xHCI model', () => {
  it('is not ready, ignores writes and sees no device until its glue says so', () => {
    const ready = new Net('ready', false);
    const { sim, model, a } = bench({ model: { ready } });
    const { operational } = registersOf(model);
    a.plug(new UsbKeyboard());
    sim.time.advance(1000 * MS);
    operational.write(USBCMD, { run: 1 });
    const state = () => ({ ...operational.read(USBSTS), ...operational.read(USB2_PORT) });
    expect(state()).toMatchObject({ notReady: 1, halted: 1, connected: 0 });
    ready.set(true);
    expect(state().notReady).toBe(1);
    sim.time.advance(MS);
    expect(state()).toMatchObject({ notReady: 0, halted: 1, connected: 1 });
    ready.set(false);
    expect(state()).toMatchObject({ notReady: 1, connected: 0 });
  });

  it('enables a USB 2 port only after its reset, which settles the speed', () => {
    const { a, operational, wait } = running();
    a.plug(new UsbDisk({ speed: 'high' }));
    wait(200);
    expect(operational.read(USB2_PORT)).toMatchObject({ connected: 1, enabled: 0, connectChange: 1, speed: 1 });
    operational.write(USB2_PORT, { power: 1, reset: 1 });
    wait(49);
    expect(operational.read(USB2_PORT)).toMatchObject({ reset: 1, enabled: 0, resetChange: 0 });
    wait(1);
    expect(operational.read(USB2_PORT)).toMatchObject({ reset: 0, enabled: 1, resetChange: 1, speed: 3 });
    operational.write(USB2_PORT, { power: 0 });
    expect(operational.read(USB2_PORT)).toMatchObject({ connected: 0, enabled: 0 });
  });

  it('trains a SuperSpeed link by itself, and leaves the device to USB 2 when the port is disabled', () => {
    const { a, operational, wait } = running();
    a.plug(new UsbDisk());
    expect(operational.read(SUPER_SPEED_PORT)).toMatchObject({ connected: 0, linkState: LinkState.polling });
    wait(1);
    expect(operational.read(SUPER_SPEED_PORT)).toMatchObject({ enabled: 1, linkState: LinkState.u0, speed: 4 });
    operational.write(SUPER_SPEED_PORT, { power: 1, writeLinkState: 1, linkState: LinkState.u3 });
    expect(operational.read(SUPER_SPEED_PORT).linkState).toBe(LinkState.u3);
    operational.write(SUPER_SPEED_PORT, { power: 1, enabled: 1 });
    expect(operational.read(SUPER_SPEED_PORT)).toMatchObject({ connected: 0, linkState: LinkState.disabled });
    expect(operational.read(USB2_PORT).connected).toBe(1);
    operational.write(SUPER_SPEED_PORT, { power: 1, writeLinkState: 1, linkState: LinkState.rxDetect });
    wait(1);
    expect(operational.read(SUPER_SPEED_PORT).enabled).toBe(1);
  });

  it('interrupts only when enabled, and not again while the handler is busy', () => {
    const { command, runtime, interrupt, events } = running();
    command(TrbType.noOpCommand);
    expect(interrupt.value).toBe(false);
    runtime.write(IMAN, { enable: 1 });
    expect(interrupt.value).toBe(true);
    runtime.write(IMAN, { enable: 1, pending: 1 });
    command(TrbType.noOpCommand);
    expect(interrupt.value).toBe(false);
    runtime.write(ERDP, { units16: events.address / 16 + 1, busy: 1 });
    expect(interrupt.value).toBe(true);
  });

  it('sends one message in place of the line', () => {
    let messages = 0;
    const { command, runtime, interrupt } = running({ sendMessage: () => ++messages > 0 });
    runtime.write(IMAN, { enable: 1 });
    command(TrbType.noOpCommand);
    expect([messages, interrupt.value, runtime.read(IMAN).pending]).toEqual([1, false, 0]);
  });

  it('never overwrites an event that the driver has not taken', () => {
    const { command, posted, runtime, events } = running();
    for (let count = 0; count < 34; count++) command(TrbType.noOpCommand);
    expect(posted().map(({ cycle }) => cycle)).toEqual(Array(31).fill(1));
    runtime.write(ERDP, { units16: events.address / 16 + 8 });
    expect(posted().map(({ cycle }) => cycle)).toEqual([0, 0, ...Array(30).fill(1)]);
  });

  it('leaves a TRB alone until its cycle bit has turned', () => {
    expect(running().command(TrbType.noOpCommand, { cycle: 0 })).toBeUndefined();
  });

  it('refuses commands that the state of a slot does not allow', () => {
    const { a, command, address, wait } = running();
    a.plug(new UsbDisk());
    wait(2);
    const control = { slot: 1, endpoint: 1 };
    const outcomes = [
      [address(), 'slotNotEnabled'],
      [command(TrbType.normal), 'trbError'],
      [command(TrbType.enableSlot), 'success'],
      [command(TrbType.enableSlot), 'noSlots'],
      [command(TrbType.configureEndpoint, control), 'contextStateError'],
      [address({ rootPort: 9 }), 'parameterError'],
      [address({ rootPort: 2 }), 'transactionError'],
      [address({ speed: 3 }), 'transactionError'],
      [address(), 'success'],
      [address(), 'contextStateError'],
      [command(TrbType.resetEndpoint, control), 'contextStateError'],
      [command(TrbType.setDequeue, control), 'contextStateError'],
      [command(TrbType.resetDevice, control), 'success'],
    ];
    expect(outcomes.map(([code]) => code)).toEqual(outcomes.map(([, name]) => Completion[name]));
  });

  it('refuses a buffer that crosses 64 KiB', () => {
    const { a, command, address, wait, transfers, ring } = running();
    a.plug(new UsbDisk());
    wait(2);
    command(TrbType.enableSlot);
    address();
    transfers.write(0, TRB.encode({ type: TrbType.data, low: 0x8001_ff00, length: 0x101, cycle: 1 }));
    expect(ring(1, 1)).toBe(Completion.trbError);
  });

  it('resumes a suspended port when the driver or the device asks', () => {
    const { a, model, operational, wait } = running();
    a.plug(new UsbKeyboard());
    operational.write(USB2_PORT, { power: 1, reset: 1 });
    wait(50);
    const request = (linkState) => {
      operational.write(USB2_PORT, { power: 1, linkChange: 1, writeLinkState: 1, linkState });
      return operational.read(USB2_PORT);
    };
    expect(request(LinkState.resume).linkState).toBe(LinkState.u0);
    request(LinkState.u3);
    expect(request(LinkState.resume)).toMatchObject({ linkState: LinkState.resume, linkChange: 0 });
    expect(request(LinkState.u0)).toMatchObject({ linkState: LinkState.u0, linkChange: 1 });
    request(LinkState.u3);
    model.usb2Ports[0].resume();
    expect(operational.read(USB2_PORT)).toMatchObject({ linkState: LinkState.resume, linkChange: 1 });
  });

  it.each([
    ['to save while it runs', { run: 1, saveState: 1 }],
    ['to restore while it runs', { run: 1, restoreState: 1 }],
  ])('refuses %s', (_, command) => {
    const { operational, model } = running();
    operational.write(USBCMD, command);
    expect([operational.read(USBSTS).saveRestoreError, model.isSaved.value]).toEqual([1, false]);
  });

  it.each([
    ['nothing was saved', 1, { saves: false, pointsAtScratchpad: true }],
    ['the scratchpad is not given again', 1, { saves: true, pointsAtScratchpad: false }],
    ['all is in order', 0, { saves: true, pointsAtScratchpad: true }],
  ])('after a loss of power, if %s, reports %i errors in restoring', (_, errors, { saves, pointsAtScratchpad }) => {
    const ready = new Net('ready', true);
    const { model, kernel, sim } = bench({ model: { ready } });
    const { operational } = registersOf(model);
    kernel.settle();
    const contexts = operational.read(DCBAAP);
    operational.write(USBCMD, { run: 0 });
    operational.write(USBCMD, { saveState: Number(saves) });
    for (const on of [false, true]) ready.set(on);
    sim.time.advance(MS);
    if (pointsAtScratchpad) operational.write(DCBAAP, contexts);
    operational.write(USBCMD, { restoreState: 1 });
    expect(operational.read(USBSTS).saveRestoreError).toBe(errors);
  });

  it('stops with its pointer on the waiting transfer, not on the link before it', () => {
    const { a, command, address, wait, transfers, output, ring } = running();
    const disk = new UsbDisk();
    a.plug(disk);
    wait(2);
    command(TrbType.enableSlot);
    address();
    disk.in = () => 'nak';
    transfers.write(0, TRB.encode({ type: TrbType.link, low: transfers.address + 256, cycle: 1 }));
    transfers.write(256, TRB.encode({ type: TrbType.status, directionIn: 1, cycle: 1 }));
    ring(1, 1);
    command(TrbType.stopEndpoint, { slot: 1, endpoint: 1 });
    expect(ENDPOINT_CONTEXT.decode(output.read(32, 32)).low).toBe(transfers.address + 256 + 1);
  });

  it('halts with Host System Error if it was lent no scratchpads', () => {
    const { operational, wait } = running({ scratchpads: 1 });
    wait(1);
    expect(operational.read(USBSTS)).toMatchObject({ systemError: 1, halted: 1 });
  });

  it('halts with Host Controller Error on a ring of nothing but links, until it is reset', () => {
    const { command, commands, operational, wait } = running();
    command(TrbType.link, { low: commands.address });
    operational.write(USBCMD, { run: 1 });
    expect(operational.read(USBSTS)).toMatchObject({ controllerError: 1, halted: 1 });
    operational.write(USBCMD, { reset: 1 });
    expect(operational.read(USBCMD).reset).toBe(1);
    wait(1);
    expect({ ...operational.read(USBCMD), ...operational.read(USBSTS) }).toMatchObject({
      reset: 0,
      controllerError: 0,
    });
  });
});
