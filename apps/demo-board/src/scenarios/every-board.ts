import { demoBoardNames } from '../boards.js';
import { leftAfterShutdown } from '../shutdown.js';
import type { Scenario, Story } from './story.js';

export const everyBoard: Scenario = {
  name: 'boards',
  summary: 'every demo board boots, and shuts down with nothing left on',

  run(story: Story) {
    story.act('Boot each board with a device in every port and slot, and then remove all its drivers.');
    const names = demoBoardNames().filter((name) => !name.startsWith('mistake-'));
    const width = Math.max(...names.map(({ length }) => length));
    const leaks: string[] = [];
    for (const name of names) {
      const board = story.boot(name);
      const { devices, findings, usb, pci, pwm } = board.report();
      const counts = { up: devices.filter(({ status }) => status === 'up'), USB: usb, PCIe: pci, PWM: pwm };
      const tally = Object.entries(counts).flatMap(([what, { length }]) => (length > 0 ? `${length} ${what}` : []));
      story.check(
        findings.length === 0,
        `${name.padEnd(width)} has no finding (${board.chip?.name}: ${tally.join(', ')})`,
      );
      leaks.push(...leftAfterShutdown(board));
    }
    story.check(leaks.length === 0, 'no driver leaves a clock, rail, PHY or DMA buffer in use');
  },
};
