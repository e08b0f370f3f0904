import { startingWiring, wiringJsonSchema } from '@sdk/board/wiring';
import { UsageError } from '../exit.js';
import { stdout } from '../output.js';
import { bootOptionsFrom, loadBoard, type BoardInput } from './board-input.js';

export interface WiringFlags extends BoardInput {
  readonly schema?: boolean;
}

export async function runWiring(file: string | undefined, flags: WiringFlags): Promise<void> {
  if (flags.schema) return stdout.write(`${JSON.stringify(wiringJsonSchema(), null, 2)}\n`);
  if (file === undefined) throw new UsageError('name a tree, or ask for --schema');
  const { tree, firmware } = await loadBoard(file, flags);
  stdout.write(startingWiring(tree, { ...(await bootOptionsFrom(flags)), firmware }));
}
