import { RegisterBank, type Block, type Carrier } from '@sdk/sim';
import { usbCrystalHz } from '../crystal.js';
import { CLK_XUSBXTI, GATE_IP_FSYS, GATES } from '../registers.js';

const ACLK133_HZ = 133_000_000;

/** The USB gates. Returns the step that fits the board's crystal. */
export function buildClocks(block: Block): (carrier: Carrier) => void {
  const registers = new RegisterBank().add(GATE_IP_FSYS, {
    write: (gates) => GATES.forEach((gate, id) => block.clockOutput(id).set(gates[gate] ? ACLK133_HZ : 0)),
  });
  block.map(0, registers);
  return (carrier) => {
    const tree = carrier.nodeOf(block)?.tree;
    if (tree) block.clockOutput(CLK_XUSBXTI).set(usbCrystalHz(tree));
  };
}
