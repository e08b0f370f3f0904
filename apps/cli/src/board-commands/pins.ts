import { boot, findPin } from '@sdk/board/lazy';
import { formatPin, formatPins } from '@sdk/report/text';
import { UsageError } from '../exit.js';
import { stdout } from '../output.js';
import { bootOptionsFrom, loadBoard, type BoardInput } from './board-input.js';

export interface PinsFlags extends BoardInput {
  readonly json?: boolean;
}

export async function runPins(file: string, name: string | undefined, flags: PinsFlags): Promise<void> {
  const { tree, firmware } = await loadBoard(file, flags);
  const board = await boot(tree, { ...(await bootOptionsFrom(flags)), firmware });
  const all = board.pins();
  if (all.length === 0) throw new UsageError(`the pads of ${board.chip?.name ?? "this board's chip"} are not modelled`);
  const { pin, problem } = name === undefined ? {} : findPin(all, name);
  if (problem) throw new UsageError(problem);

  if (flags.json) stdout.write(`${JSON.stringify({ schemaVersion: 1, pins: pin ? [pin] : all }, null, 2)}\n`);
  else if (pin) stdout.write(formatPin(pin));
  else
    stdout.write(formatPins(all) + (firmware?.pinTable ? '' : "Give the bootloader's pin table with --pinmux FILE.\n"));
}
