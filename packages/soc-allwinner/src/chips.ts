import type { ChipDescription } from '@sdk/sim';
import { numberedLinesOf, pinNameOf } from './registers/pio.js';
import { A10, A20 } from './socs/a10.js';
import { A64, H3, H5 } from './socs/h3.js';
import { H6 } from './socs/h6.js';
import type { Soc } from './socs/soc.js';
import { systemOf } from './system.js';
import { usb2Of } from './usb2.js';
import { usb3Of } from './usb3.js';

const SOCS = [A10, A20, H3, H5, A64, H6];

function describe(soc: Soc): ChipDescription {
  let subsystems: ChipDescription['subsystems'] | undefined;
  const lineNames = new Map<string, ReadonlyMap<number, string>>();
  return {
    name: soc.name,
    compatible: soc.compatible,
    knownCompatibles: /^allwinner,.*-([eo]hci|musb|usb3?-phy)$/,
    memoryBase: 0x4000_0000,
    gpioLineNames(compatible) {
      const pio = soc.pios.find((each) => compatible.includes(each.compatible));
      if (pio && !lineNames.has(pio.name)) {
        lineNames.set(pio.name, new Map(numberedLinesOf(pio).map((id) => [id, pinNameOf(pio, id)])));
      }
      return pio && lineNames.get(pio.name);
    },
    get subsystems() {
      return (subsystems ??= [systemOf(soc), usb2Of(soc), ...(soc.usb3 ? [usb3Of(soc.usb3)] : [])]);
    },
  };
}

/** The chips of this package. */
export const chips: readonly ChipDescription[] = SOCS.map(describe);

export const socOf = (chip: ChipDescription | undefined): Soc | undefined =>
  SOCS.find(({ name }) => name === chip?.name);
