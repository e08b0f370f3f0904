import { DeviceError, type Device, type Register, type RegisterWindow } from '@sdk/core';
import { provideResets } from '@sdk/reset';
import { hotResetClientsOf, type HotResetChip, type HotResetClient } from '../hot-reset-clients.js';
import { CLIENT_CTRL, CLIENT_HOTRESETN, FLUSH, OUTSTANDING_REQUESTS } from '../registers.js';

const POLLS = 500;
const POLL_US = 10;

/** One client's controls. Only Tegra20 has a reset apart from the flush. */
interface Controls {
  block(blocked: boolean): void;
  isDrained(): boolean;
  reset?(asserted: boolean): void;
  isAsserted(): boolean;
}

function bitIn(regs: RegisterWindow, register: Register, position: number) {
  const mask = 1 << position;
  return {
    get: () => (regs.readRaw(register) & mask) !== 0,
    set: (high: boolean) => regs.writeRaw(register, ((regs.readRaw(register) & ~mask) | (high ? mask : 0)) >>> 0),
  };
}

function tegra20Controls(regs: RegisterWindow, { bit }: HotResetClient): Controls {
  const [enabled, running] = [bitIn(regs, CLIENT_CTRL, bit), bitIn(regs, CLIENT_HOTRESETN, bit)];
  return {
    block: (blocked) => enabled.set(!blocked),
    isDrained: () => regs.read(OUTSTANDING_REQUESTS(bit)).count === 0,
    reset: (asserted) => running.set(!asserted),
    isAsserted: () => !running.get(),
  };
}

function flushControls(regs: RegisterWindow, { bit }: HotResetClient): Controls {
  const { enable, done } = FLUSH[bit < 32 ? 0 : 1];
  const flushing = bitIn(regs, enable, bit % 32);
  return { block: flushing.set, isDrained: bitIn(regs, done, bit % 32).get, isAsserted: flushing.get };
}

/** Offers each client's hot reset as a line: asserted, its DMA is blocked and none is outstanding. */
export function provideHotResets(device: Device, regs: RegisterWindow, chip: HotResetChip): void {
  const clients = hotResetClientsOf(chip);
  const lineOf = (id: number) => {
    const client = clients[id];
    if (!client) throw new DeviceError('ENODEV', `there is no memory client ${id}`);
    return { name: client.name, ...(chip === 'tegra20' ? tegra20Controls : flushControls)(regs, client) };
  };

  provideResets(device, {
    count: clients.length,
    status: (id) => lineOf(id).isAsserted(),
    assert(id) {
      const line = lineOf(id);
      if (line.isAsserted()) return;
      line.block(true);
      for (let polls = 0; !line.isDrained(); polls++) {
        if (polls === POLLS) {
          // Left blocked, the line would read as asserted, and a second try would pass with DMA still in flight.
          line.block(false);
          throw new DeviceError('EBUSY', `the DMA of memory client ${line.name} does not drain`);
        }
        device.delay(POLL_US);
      }
      line.reset?.(true);
    },
    deassert(id) {
      const line = lineOf(id);
      line.reset?.(false);
      line.block(false);
    },
  });
}
