import { DeviceError } from '@sdk/core';
import { Failure, unknown, UsageError } from '../errors.js';
import type { Output } from '../output.js';
import { channel } from './channel.js';
import { companion } from './companion.js';
import { copy } from './copy.js';
import { everyBoard } from './every-board.js';
import { fan } from './fan.js';
import { hotReset } from './hot-reset.js';
import { hotplug } from './hotplug.js';
import { panel } from './panel.js';
import { Story, type Scenario, type StoryOptions } from './story.js';
import { usbip } from './usbip.js';

export const SCENARIOS: readonly Scenario[] = [
  copy,
  hotplug,
  fan,
  hotReset,
  panel,
  channel,
  companion,
  usbip,
  everyBoard,
];

export function listScenarios(out: Output): void {
  out.line('Run one of these with `npm run demo -- NAME`:', out.style.bold);
  out.line();
  out.table(
    [
      ...SCENARIOS.map(({ name, summary }) => [name, summary]),
      [],
      ['all', 'every scenario in turn'],
      ['linux', 'a shell in a real kernel, on the demo board (needs QEMU and `npm run kernel`)'],
      ['prompt', 'plug, unbind, and poke registers yourself, on a demo board'],
      ['prompt TREE', 'the same on your own tree (see `prompt --help`)'],
    ],
    '  ',
  );
}

/** Runs one scenario, or all. One that fails does not stop the rest, and then this throws a Failure. */
export async function runScenarios(wanted: string | undefined, options: StoryOptions, out: Output): Promise<void> {
  if (options.serve && wanted !== usbip.name) throw new UsageError('--serve goes with the usbip scenario');
  const chosen = SCENARIOS.filter(({ name }) => wanted === 'all' || wanted === name);
  if (chosen.length === 0)
    throw unknown('scenario', wanted ?? '', [...SCENARIOS.map(({ name }) => name), 'all', 'linux', 'prompt']);

  const failed: string[] = [];
  for (const scenario of chosen) {
    out.line(`# ${scenario.name}: ${scenario.summary}`, out.style.bold);
    try {
      await scenario.run(new Story(out, options));
    } catch (error) {
      if (!(error instanceof Failure || DeviceError.is(error))) throw error;
      out.line(`  ✗ ${error.message}`, out.style.red);
      failed.push(scenario.name);
    }
    out.line();
  }
  if (failed.length > 0) throw new Failure(`failed: ${failed.join(', ')}`);
  if (chosen.length > 1) out.line(`All ${chosen.length} scenarios hold.`, out.style.bold);
}
