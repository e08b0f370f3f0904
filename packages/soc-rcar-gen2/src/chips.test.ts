import { getClock } from '@sdk/clock';
import { getReset } from '@sdk/reset';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { rcarGen2Chips } from './index.js';

function board(wires: string) {
  const [{ blocks, drivers, build }] = rcarGen2Chips[0].subsystems;
  const sim = new Simulator();
  for (const block of blocks) sim.addBlock(block);
  build(sim);
  const { device } = bootSnippet(
    `cpg: cpg { compatible = "renesas,r8a7790-cpg-mssr"; reg = <0xe6150000 0x1000>; #clock-cells = <2>; #reset-cells = <1>; };
    user { compatible = "user"; ${wires} };`,
    drivers,
    { sim },
  );
  return { sim, user: device('/user') };
}

it.each([
  [704, true],
  [703, false],
  [804, false],
])('with module %i running, the PHY answers: %s', (module, answers) => {
  const { sim, user } = board(`clocks = <&cpg 1 ${module}>;`);
  const clock = getClock(user);
  const read = () => sim.bus.read(0xe659_0184, 32);
  clock.enable();
  expect(sim.block('cpg').clockOutput(module).value).toBeGreaterThan(0);
  if (answers) expect(read()).toBe(0x10);
  else expect(read).toThrow('stopped');
  clock.disable();
  expect(read).toThrow('stopped');
});

it.each(['1 732', '1 1200', '2 0'])('refuses the clock <%s>', (cells) => {
  expect(() => getClock(board(`clocks = <&cpg ${cells}>;`).user)).toThrow(expect.objectContaining({ errno: 'ENOENT' }));
});

it('refuses a reset that is no module', () => {
  expect(() => getReset(board('resets = <&cpg 740>;').user)).toThrow('740 is no module');
});
