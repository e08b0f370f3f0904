import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('../boards', import.meta.url));

/** Relative, as findings quote it. */
export const demoBoardPath = (name: string): string => relative('.', join(folder, `${name}.dts`));

/** The script behind `npm run kernel`. */
export const kernelScript = join(folder, '../../../scripts/kernel/build');

export const demoBoardNames = (): string[] =>
  readdirSync(folder).flatMap((file) => (file.endsWith('.dts') ? file.slice(0, -'.dts'.length) : []));
