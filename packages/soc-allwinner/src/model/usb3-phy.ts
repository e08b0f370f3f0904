import { Net, RegisterBank, type Block } from '@sdk/sim';
import { EXTERNAL_CONTROL, ISCR, PIPE_CLOCK } from '../registers/usb3-phy.js';
import type { Gate } from './usb-phy.js';

const NEEDS = { clocks: [0], resets: [0] };

/** The H6's USB 3 PHY, which carries the USB 2 link of its port too. */
export function buildUsb3Phy(block: Block): { usb2: Gate; superSpeed: Gate } {
  const usb2: Gate = new Net<string | undefined>('usb3-phy USB 2', undefined);
  const superSpeed: Gate = new Net<string | undefined>('usb3-phy SuperSpeed', undefined);
  const bank = new RegisterBank();
  const unmet = block.unmet(NEEDS);
  const update = () => {
    const why = unmet();
    usb2.set(why && `the USB 3 PHY is off: ${why}`);
    const isClocked = bank.get(PIPE_CLOCK).open && bank.get(EXTERNAL_CONTROL).superSpeedReference;
    superSpeed.set(usb2.value ?? (isClocked ? undefined : 'the SuperSpeed clocks of the PHY are stopped'));
  };
  bank.add(ISCR).add(PIPE_CLOCK, { write: update }).add(EXTERNAL_CONTROL, { write: update });
  block.map(0, bank, NEEDS);
  block.onStateLost(NEEDS, () => bank.reset());
  block.watch(NEEDS, update);
  update();
  return { usb2, superSpeed };
}
