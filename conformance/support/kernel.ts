import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const script = join(import.meta.dirname, '../../scripts/kernel/build');

/** The Image that `npm run kernel` has built, or would. Set BRINGUP_KERNEL to use your own. */
export const kernelImage: string =
  process.env.BRINGUP_KERNEL || spawnSync(script, ['--path'], { encoding: 'utf8' }).stdout?.trim() || 'Image';
