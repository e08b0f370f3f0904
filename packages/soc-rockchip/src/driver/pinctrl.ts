import { DeviceError, getSyscon, providePins, writeBits } from '@sdk/core';
import type { Device, Driver, Kernel, RegisterWindow, Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Family } from '../soc.js';
import { BANK_SIZE, GPIO_FUNCTION, muxOf, pinNameOf } from '../tables/pins.js';
import { readGroups, shadowedGroups, type PinEntry } from './pin-groups.js';

/** The levels that pin states ask for, which the driver of each bank sets, at once or when it probes. */
export const PIN_OUTPUTS: Service<{ levels: Map<number, boolean>; banks: Set<() => void> }, Kernel> = {
  name: 'rockchip.pin-outputs',
  create: () => ({ levels: new Map(), banks: new Set() }),
};

/** On the RK3588, bank 0 hands its higher functions to a second mux, which no model looks at. */
const SECOND_MUX = 8;

function getGrf(device: Device, family: Family): RegisterWindow {
  const compatible = family === 'rk3588' ? 'rockchip,rk3588-ioc' : 'rockchip,rk3568-grf';
  try {
    return getSyscon(device, { property: 'rockchip,grf', compatible });
  } catch (error) {
    // The driver falls back on a `reg`, which the node lacks.
    throw DeviceError.is(error, 'ENODEV') ? new DeviceError('EINVAL', error.message, error) : error;
  }
}

function getPmuGrf(device: Device): RegisterWindow {
  try {
    return getSyscon(device, { property: 'rockchip,pmu', compatible: 'rockchip,rk3568-pmugrf' });
  } catch (error) {
    if (!DeviceError.is(error, 'ENODEV') || !error.finding) throw error;
    const message = `${error.message}; without it, the kernel crashes at the first pin of bank 0`;
    throw DeviceError.of('EFAULT', { ...error.finding, message });
  }
}

const outputLevelOf = (config: DtNode) => config.has('output-high') || (config.has('output-low') ? false : undefined);

export const pinctrlDriver = (family: Family): Driver => ({
  name: 'rockchip-pinctrl',
  compatible: [`rockchip,${family}-pinctrl`],
  kconfig: { symbols: ['PINCTRL_ROCKCHIP'] },
  properties: ['rockchip,grf', 'rockchip,pmu', 'rockchip,pins'],
  logMessages: () => import('./log-messages.js'),

  probe(device) {
    const grf = getGrf(device, family);
    const pmuGrf = family === 'rk3568' ? getPmuGrf(device) : grf;
    const entriesOf = readGroups(device.requireNode());
    const outputs = device.kernel.service(PIN_OUTPUTS);
    device.onRelease(() => outputs.levels.clear());

    const setMux = (pin: number, mux: number) => {
      const { grf: name, bits } = muxOf(family, pin);
      const value = family === 'rk3588' && pin >= 12 && pin < BANK_SIZE ? Math.min(mux, SECOND_MUX) : mux;
      writeBits((name === 'pmu-grf' ? pmuGrf : grf).io, bits, value);
    };
    const apply = ({ pin, mux, config }: PinEntry) => {
      const level = outputLevelOf(config);
      setMux(pin, level === undefined ? mux : GPIO_FUNCTION);
      if (level === undefined) return;
      outputs.levels.set(pin, level);
      for (const setOutputs of outputs.banks) setOutputs();
    };
    providePins(device, {
      parse: (state) => entriesOf(state).map((entry) => ({ pin: entry.pin, apply: () => apply(entry) })),
      nameOf: pinNameOf,
      selectGpio: (pin) => setMux(pin, GPIO_FUNCTION),
    });
  },

  audit({ node, kernel }) {
    const usersOf = (group: DtNode) =>
      [...kernel.devices].flatMap(({ node: user, status }) =>
        status !== 'disabled' && user?.cells('pinctrl-0')?.includes(group.phandle ?? -1) ? user : [],
      );
    return node ? shadowedGroups(node, usersOf) : [];
  },
});
