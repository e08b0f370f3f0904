import { RegisterBank, type Block } from '@sdk/sim';
import { MAPPING_SHIFT, PGC_CTRL, type Gpc } from './registers.js';

/** A request stays pending unless its domain is mapped to the CPU. A domain with a bridge is on once that is open too. */
export function buildGpc(block: Block, { registers, acknowledgeShift, domains }: Gpc): void {
  const { CPU_MAPPING, POWER_UP, POWER_DOWN, HANDSHAKE } = registers;
  const bank = new RegisterBank();
  let powered = 0;

  const update = () => {
    const mapped = bank.get(CPU_MAPPING).bits >>> MAPPING_SHIFT;
    const [up, down] = [bank.get(POWER_UP).bits, bank.get(POWER_DOWN).bits];
    bank.set(POWER_UP, { bits: (up & ~mapped) >>> 0 });
    bank.set(POWER_DOWN, { bits: (down & ~mapped) >>> 0 });
    powered |= up & mapped;
    for (const { id, gate, handshake = 0 } of domains) {
      const mask = gate ? 1 << gate.bit : 0;
      if (gate && down & mapped & mask && bank.get(PGC_CTRL(gate.pgc)).allowPowerDown) powered &= ~mask;
      block.powerOutput(id).set((powered & mask) === mask && (bank.get(HANDSHAKE).request & handshake) === handshake);
    }
  };

  for (const each of [CPU_MAPPING, POWER_UP, POWER_DOWN]) bank.add(each, { write: update });
  bank.add(HANDSHAKE, {
    write: update,
    read: () => ({ acknowledge: (bank.get(HANDSHAKE).request << acknowledgeShift) & 0xffff }),
  });
  for (const { gate } of domains) if (gate) bank.add(PGC_CTRL(gate.pgc));
  block.map(0, bank);
}
