import { Net, RegisterBank, type Block, type Signal } from '@sdk/sim';
import { PHY_CTRL, PHY_PWD } from './registers.js';

/** Each register is followed by three aliases, which set, clear and toggle the bits that are written. */
const ALIASES = 0xc;

function apply(alias: number, old: number, bits: number): number {
  if (alias === 0) return bits;
  return (alias === 4 ? old | bits : alias === 8 ? old & ~bits : old ^ bits) >>> 0;
}

/** Puts a UTMI PHY on its block. Returns its clock to the controller. */
export function buildMxsPhy(block: Block): Signal {
  const running = new Net(`${block.name} clock`, false);
  const bank = new RegisterBank();
  const update = () => {
    const hasClock = block.clock().value > 0;
    if (hasClock && bank.get(PHY_CTRL).softReset) {
      bank.set(PHY_CTRL, { clockGate: 1, lowSpeed: 0, lowSpeedBehindHub: 0 });
      bank.set(PHY_PWD, PHY_PWD.decode(PHY_PWD.reset));
    }
    running.set(hasClock && !bank.get(PHY_CTRL).clockGate && bank.get(PHY_PWD).parts === 0);
  };
  bank.add(PHY_PWD, { write: update }).add(PHY_CTRL, { write: update });
  block.watch({ clocks: [0] }, update);
  block.map(0, {
    read: (offset, width) => bank.read(offset & ~ALIASES, width),
    write(offset, width, value) {
      const base = offset & ~ALIASES;
      bank.write(base, width, apply(offset & ALIASES, bank.read(base, width), value));
    },
  });
  return running;
}
