import { Net, RegisterBank, Settling, type Block, type Signal } from '@sdk/sim';
import { PHY_CONTROL, PHY_STATUS } from '../registers.js';

const LOCK_NS = 100_000;

/** The lock bit is computed from all that it depends on, so that a wrong tree or a wrong driver keeps it low. */
export function buildPhy(block: Block): Signal {
  const bank = new RegisterBank();
  const locked = new Net('USB PLL lock', false);
  const lock = new Settling(block.sim.time, LOCK_NS, (isLocked) => locked.set(isLocked));
  const update = () => {
    const { pllEnable, reset } = bank.get(PHY_CONTROL);
    lock.update(pllEnable === 1 && reset === 0 && block.clock('ref').value > 0);
  };

  bank.add(PHY_CONTROL, { write: update });
  bank.add(PHY_STATUS, { read: () => ({ pllLocked: Number(lock.ready) }) });
  block.watch({ clocks: ['ref'] }, update);
  block.map(0, bank);
  return locked;
}
