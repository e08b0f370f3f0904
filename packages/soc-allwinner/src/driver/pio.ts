import { getClock } from '@sdk/clock';
import { DeviceError, getInterrupt, mapRegisters, providePins, requestGpioPin } from '@sdk/core';
import type { Device, Driver, InterruptLine, PinMux } from '@sdk/core';
import { ifReadable, specifiersOf, type DtNode } from '@sdk/dt';
import { provideGpioBank } from '@sdk/gpio';
import { getRegulator } from '@sdk/regulator';
import { bankOf, gpioLayoutOf, numberedLinesOf, pinCalled, pinNameOf, supplyOf } from '../registers/pio.js';
import type { PinBank, Pio } from '../socs/soc.js';

const CLOCKS = { property: 'clocks', cells: '#clock-cells' };
/** Old trees list only two of the H5's three, and its driver still takes them. */
const H5_OLD_LINES = 2;

export const pioDriver = (pio: Pio): Driver => ({
  name: pio.name === 'pio' ? 'sunxi-pinctrl' : 'sunxi-r-pinctrl',
  kconfig: { symbols: [pio.kconfig] },
  compatible: [pio.compatible],
  properties: ['input-debounce', ...pio.banks.map((bank) => `${supplyOf(bank)}-supply`)],
  probe(device) {
    const node = device.requireNode();
    const regs = mapRegisters(device);
    getClock(device, ifReadable(() => specifiersOf(node, CLOCKS))?.length === 1 ? {} : 'apb').enable();
    const nameOf = (id: number) => pinNameOf(pio, id);
    const power = bankPower(device, pio);

    providePins(device, {
      parse: (state) => parse(pio, state).map((pin): PinMux => ({ pin, apply: () => power(pin) })),
      nameOf,
      isStrict: pio.isStrict,
      // Giving a line its direction is what muxes it.
      selectGpio: power,
    });
    provideGpioBank(device, regs, gpioLayoutOf(pio), {
      cells: 3,
      nameOf,
      ids: node.has('gpio-line-names') ? numberedLinesOf(pio) : undefined,
      parents: parentsOf(device, pio),
      request: (id, claim) => requestGpioPin(node, id, claim),
    });
  },
});

/** A bank's supply is looked up when its first pin is used, so that user waits for it, and not the controller. */
function bankPower(device: Device, pio: Pio): (id: number) => void {
  const powered = new Set<PinBank>();
  return (id) => {
    const bank = bankOf(pio, id);
    if (!bank || powered.has(bank)) return;
    getRegulator(device, { name: supplyOf(bank), optional: true })?.enable();
    powered.add(bank);
  };
}

function parentsOf(device: Device, { lines, compatible }: Pio): InterruptLine[] {
  const required = compatible === 'allwinner,sun50i-h5-pinctrl' ? H5_OLD_LINES : lines.length;
  return lines.flatMap((_, index) => getInterrupt(device, { index, optional: index >= required }) ?? []);
}

export const functionOf = (state: DtNode): string | undefined =>
  state.string('function') ?? state.string('allwinner,function');

const pinNamesOf = (state: DtNode) => state.strings('pins') ?? state.strings('allwinner,pins') ?? [];

/** Linux skips the pins that it does not know. Which functions each pin has is not checked here. */
export const pinsOf = (pio: Pio, state: DtNode): number[] =>
  pinNamesOf(state).flatMap((name) => pinCalled(pio, name) ?? []);

function parse(pio: Pio, state: DtNode): number[] {
  if (functionOf(state) === undefined) throw new DeviceError('EINVAL', 'it has no function');
  if (pinNamesOf(state).length === 0) throw new DeviceError('EINVAL', 'it has no pins');
  return pinsOf(pio, state);
}
