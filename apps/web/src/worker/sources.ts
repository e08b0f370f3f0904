import { decompile } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import type { Source } from '../messages.js';
import { ifUsable, textOf } from './roles.js';

/** Each file as text, or decompiled. One that is neither is left out. `select` applies to the first. */
export function sourcesOf(paths: readonly string[], select: string | undefined): Source[] {
  return paths.flatMap((path, index): Source[] => {
    const text = textOf(path);
    if (text !== undefined) return [{ path, text, isDecompiled: false }];
    const tree = ifUsable(() => loadTree(`./${path}`, { openFit: true, select: index === 0 ? select : undefined }));
    return tree ? [{ path, text: decompile(tree), isDecompiled: true }] : [];
  });
}
