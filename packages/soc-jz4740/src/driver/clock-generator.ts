import { ClockSource, getClock, provideClocks } from '@sdk/clock';
import { DeviceError, driverWithVariants, getRange, mapRange, type Device } from '@sdk/core';
import { JZ4740_CGU, JZ4770_CGU, type ClockGenerator, type Gate } from '../variants.js';

/** Offers every clock of the binding, and switches those of the USB port. */
export const clockGeneratorDriver = driverWithVariants<ClockGenerator>({
  name: 'ingenic-cgu',
  kconfig: { symbols: [], needsChip: true },
  variants: { 'ingenic,jz4740-cgu': JZ4740_CGU, 'ingenic,jz4770-cgu': JZ4770_CGU },
  probe(device, { inputs, clockCount, gates }) {
    // Not claimed, since the PHY's range lies within it.
    const regs = mapRange(device, getRange(device));
    const oscillators = inputs.map((name) => oscillator(device, name));
    const sources = new Map(oscillators.entries());

    const setGate = ({ register, bit, runsAt }: Gate, runs: boolean) => {
      const others = regs.readRaw(register) & ~(1 << bit);
      regs.writeRaw(register, (others | ((runs ? runsAt : 1 - runsAt) << bit)) >>> 0);
    };
    for (const gate of gates) {
      const parent = () => sources.get(gate.parent?.id ?? 0);
      const ops = { parent, enable: () => setGate(gate, true), disable: () => setGate(gate, false) };
      sources.set(gate.id, new ClockSource(device, gate.symbol, ops));
    }

    provideClocks(device, ({ args: [id] }) => {
      if (id === undefined || id >= clockCount) {
        throw new DeviceError('EINVAL', `its clocks are 0 to ${clockCount - 1}, not ${id ?? 'an empty specifier'}`);
      }
      const source = sources.get(id) ?? new ClockSource(device, `${id} of ${device.name}`);
      sources.set(id, source);
      return source;
    });
  },
});

/** Linux turns any failure to get one into ENODEV. */
function oscillator(device: Device, name: string): ClockSource {
  try {
    return getClock(device, name).source;
  } catch (error) {
    throw DeviceError.is(error, 'ENOENT') ? new DeviceError('ENODEV', error.message, error) : error;
  }
}
