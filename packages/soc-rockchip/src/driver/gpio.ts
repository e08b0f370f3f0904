import { getClock } from '@sdk/clock';
import { claimRange, DeviceError, getChainedInterrupt, getRange, mapRange, readBits } from '@sdk/core';
import { requestGpioPin, writeBits, type Device, type Driver, type Errno, type IoWindow } from '@sdk/core';
import { provideGpioBank } from '@sdk/gpio';
import { BANK_SIZE, bankOf, GPIO_BANK, GPIO_VERSION, pinNameOf } from '../tables/pins.js';
import { PIN_OUTPUTS } from './pinctrl.js';

/** Linux's driver has its own errno for each thing that it cannot get. */
function failingWith<T>(errno: Errno, get: () => T): T {
  try {
    return get();
  } catch (error) {
    if (!DeviceError.is(error) || error.errno === 'EPROBE_DEFER') throw error;
    throw new DeviceError(errno, error.message, error);
  }
}

function followPinStates(device: Device, io: IoWindow, firstPin: number): void {
  const { levels, banks } = device.kernel.service(PIN_OUTPUTS);
  const setOutputs = () => {
    for (const [pin, level] of levels) {
      if (pin < firstPin || pin >= firstPin + BANK_SIZE) continue;
      levels.delete(pin);
      const { dataOut, output } = GPIO_BANK.layoutOf(pin - firstPin);
      writeBits(io, dataOut, level);
      for (const [bits, value] of output) writeBits(io, bits, value);
    }
  };
  banks.add(setOutputs);
  device.onRelease(() => banks.delete(setOutputs));
  setOutputs();
}

export const gpioDriver: Driver = {
  name: 'rockchip-gpio',
  compatible: ['rockchip,gpio-bank'],
  kconfig: { symbols: ['GPIO_ROCKCHIP'] },
  probe(device) {
    const node = device.requireNode();
    const range = failingWith('ENOENT', () => getRange(device));
    claimRange(device, range);
    const regs = mapRange(device, range, { wholePages: true });
    const interrupt = failingWith('EINVAL', () => getChainedInterrupt(device));
    getClock(device).enable();
    if (readBits(regs.io, GPIO_VERSION) === GPIO_VERSION.value)
      failingWith('EINVAL', () => getClock(device, { index: 1 }));

    const firstPin = (bankOf(node) ?? 0) * BANK_SIZE;
    const [, firstLine = 0, rangeStart = firstPin] = node.cells('gpio-ranges') ?? [];
    provideGpioBank(device, regs, GPIO_BANK, {
      parents: [interrupt],
      cells: 2,
      nameOf: (line) => (line < BANK_SIZE ? pinNameOf(firstPin + line) : String(line)),
      request: (line, claim) => node.parent && requestGpioPin(node.parent, rangeStart + line - firstLine, claim),
    });
    followPinStates(device, regs.io, firstPin);
  },
};
