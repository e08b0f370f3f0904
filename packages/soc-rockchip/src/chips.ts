import type { DtNode } from '@sdk/dt';
import type { ChipDescription, Subsystem } from '@sdk/sim';
import { pcie } from './pcie.js';
import { familyOf, SOCS, type Soc } from './soc.js';
import { system } from './system.js';
import { BANK_SIZE, bankOf, pinNameOf } from './tables/pins.js';
import { usb } from './usb.js';
import { usbdp } from './usbdp/subsystem.js';

/** Built in this order. */
const SUBSYSTEMS: readonly ((soc: Soc) => Subsystem)[] = [system, usb, usbdp, pcie];

/** The industrial (J), automotive (M) and slower (T) grades are the same silicon. */
const NAMES: Record<Soc, readonly string[]> = {
  rk3566: ['rk3566', 'rk3566t'],
  rk3568: ['rk3568', 'rk3568j'],
  rk3588: ['rk3588', 'rk3588j', 'rk3588m'],
  rk3588s: ['rk3588s'],
};

function lineNamesOf(controller: DtNode): Map<number, string> | undefined {
  const bank = controller.compatible.includes('rockchip,gpio-bank') ? bankOf(controller) : undefined;
  if (bank === undefined) return undefined;
  return new Map(Array.from({ length: BANK_SIZE }, (_, line) => [line, pinNameOf(bank * BANK_SIZE + line)]));
}

function describe(soc: Soc): ChipDescription {
  let subsystems: readonly Subsystem[] | undefined;
  return {
    name: soc,
    compatible: NAMES[soc].map((name) => `rockchip,${name}`),
    // Linux also has a driver for the PCIe controllers as endpoints.
    knownCompatibles:
      familyOf(soc) === 'rk3568' ? /^rockchip,rk356[68]-(?!pcie-ep)/ : /^rockchip,rk3588[sj]?-(?!pcie-ep)/,
    memoryBase: 0x20_0000,
    gpioLineNames: (_compatible, controller) => controller && lineNamesOf(controller),
    gpioMacro: (controller, name) => (bankOf(controller) === undefined ? undefined : name.replace(/^GPIO\d_/, 'RK_P')),
    get subsystems() {
      return (subsystems ??= SUBSYSTEMS.map((subsystem) => subsystem(soc)));
    },
  };
}

/** The RK3566, RK3568, RK3588 and RK3588S. */
export const chips: readonly ChipDescription[] = SOCS.map(describe);
