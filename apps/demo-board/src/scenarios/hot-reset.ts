import { getClock } from '@sdk/clock';
import { allocateDma, type Driver } from '@sdk/core';
import { HotResetModel } from '@sdk/memory-controller/model';
import { getReset } from '@sdk/reset';
import type { Subsystem } from '@sdk/sim';
import { describeTime } from '../describe.js';
import { tegraWith } from './extend-chip.js';
import { sameBytes, sampleData, type Scenario, type Story } from './story.js';

const FRAME_SIZE = 4096;
const HEAD_START_US = 3;

const blitterDriver: Driver = {
  name: 'blitter',
  compatible: ['example,blitter'],
  probe: (device) => getClock(device).enable(),
};

/** Boots the board, and returns while its 2D engine is part of the way through writing a frame. */
function busyBlitter(story: Story) {
  // The engine has no model, so we write through its port, and for that need the memory controller's model in hand.
  let controller: HotResetModel | undefined;
  const keepModel = (subsystem: Subsystem): Subsystem =>
    subsystem.blocks.some(({ name }) => name === 'mc')
      ? {
          ...subsystem,
          build: (sim) => void (controller = new HotResetModel(sim.block('mc'), 'tegra30', { car: sim.block('car') })),
        }
      : subsystem;
  const board = story.boot('scenarios/blitter', { chips: tegraWith([blitterDriver], keepModel) });
  const device = story.device(board, 'blitter');
  const resets = { engine: getReset(device, '2d'), client: getReset(device, 'mc') };
  resets.engine.deassert();

  const port = story.need(controller, 'memory controller').client('2D');
  const frame = sampleData(FRAME_SIZE);
  const buffer = allocateDma(device, FRAME_SIZE);
  port.write(buffer.address, frame);
  device.delay(HEAD_START_US);
  story.check(port.outstanding > 0, `${port.outstanding} of its requests are still in flight`);
  return { board, port, frame, ...resets, inMemory: () => buffer.read(0, FRAME_SIZE) };
}

export const hotReset: Scenario = {
  name: 'hot-reset',
  summary: 'a busy DMA client is reset without, and then with, the flush',

  run(story: Story) {
    story.act('Boot a Tegra30, and have its 2D engine start to write a frame.');
    const unflushed = busyBlitter(story);

    story.act("Assert the engine's reset at once.");
    unflushed.engine.assert();
    const garbage = unflushed.inMemory().filter((byte, at) => byte !== 0 && byte !== unflushed.frame[at]).length;
    story.check(garbage > 0, `${garbage} bytes of memory hold neither what they did nor the frame`);
    story.checkFindings(unflushed.board, ['reset-with-dma-in-flight'], 'the memory controller reports it');

    story.act('Boot it again, and start the same write.');
    const { board, port, frame, engine, client, inMemory } = busyBlitter(story);

    story.act("Assert the memory client's reset first, which flushes it, and only then the engine's.");
    const startNs = board.sim.now();
    client.assert();
    story.check(
      port.outstanding === 0,
      `the flush returns after ${describeTime(board.sim.now() - startNs)} with nothing in flight`,
    );
    engine.assert();
    engine.deassert();
    client.deassert();
    story.check(sameBytes(inMemory(), frame), `all ${FRAME_SIZE} bytes of the frame are in memory`);
    story.checkFindings(board, [], 'there is nothing to report');
  },
};
