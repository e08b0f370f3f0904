import { ClockSource, getClocks, provideClocks, type ClockOps } from '@sdk/clock';
import { DeviceError, mapRegisters, PowerDomain, providePowerDomains } from '@sdk/core';
import type { Driver, RegisterWindow } from '@sdk/core';
import { provideResets } from '@sdk/reset';
import { BANKS, ClockType } from '../registers.js';

function placeOf(module: number) {
  const bank = BANKS[Math.floor(module / 100)];
  if (bank && module % 100 < 32) return { ...bank, mask: 1 << (module % 100) };
  throw new DeviceError('EINVAL', `${module} is no module: those are a bank from 0 to 11, then a bit from 00 to 31`);
}

function moduleClock(regs: RegisterWindow, module: number): ClockOps {
  const { control, status, mask } = placeOf(module);
  return {
    enable: () => {
      const before = regs.readRaw(control);
      regs.writeRaw(control, (before & ~mask) >>> 0);
      try {
        regs.poll(status, ({ stopped }) => !(stopped & mask), { timeoutUs: 10, what: `module ${module} to start` });
      } catch (error) {
        regs.writeRaw(control, before);
        throw error;
      }
    },
    disable: () => regs.writeRaw(control, (regs.readRaw(control) | mask) >>> 0),
  };
}

/** Gates the module clocks. Core clocks, resets and its power domain are offered, but reach no register. */
export function cpgDriver(compatible: string): Driver {
  return {
    name: 'renesas-cpg-mssr',
    kconfig: { symbols: [], needsChip: true },
    compatible: [compatible],
    probe(device) {
      const regs = mapRegisters(device);
      getClocks(device);
      const sources = new Map<string, ClockSource>();
      provideClocks(device, ({ args: [type, id = 0] }) => {
        if (type !== ClockType.core && type !== ClockType.module) {
          throw new DeviceError('EINVAL', `${type ?? 'an empty specifier'} is neither CPG_CORE (0) nor CPG_MOD (1)`);
        }
        const name = `${type === ClockType.core ? 'core' : 'module'} ${id}`;
        const source =
          sources.get(name) ?? new ClockSource(device, name, type === ClockType.core ? {} : moduleClock(regs, id));
        sources.set(name, source);
        return source;
      });
      provideResets(device, {
        translate: ([module = 0]) => {
          placeOf(module);
          return module;
        },
      });
      const domain = new PowerDomain(device, 'cpg', {});
      providePowerDomains(device, () => domain);
    },
  };
}
