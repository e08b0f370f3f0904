import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { root } from './workspace.js';

/** Code is matched only so that it is passed over. */
const CODE_OR_LINK = /^```[^]*?^```|`[^`\n]*`|!?\[((?:[^\]`]|`[^`]*`)*)\]\((?![a-z]+:|#)([^)#\s]+)(#[^)\s]*)?\)/gm;

const linksIn = (file) =>
  [...readFileSync(file, 'utf8').matchAll(CODE_OR_LINK)].flatMap(([, , target]) =>
    target === undefined ? [] : resolve(dirname(file), target),
  );

/**
 * Copies a package's README to `staging`, with the pages of the manual that it links to. A link to anything else that
 * is not in the tarball becomes plain text.
 */
export function stageReadme(folder, staging) {
  const readme = join(folder, 'README.md');
  const pages = linksIn(readme).filter((file) => dirname(file) === join(root, 'docs') && file.endsWith('.md'));
  const copies = new Map(pages.map((page) => [page, join(staging, 'docs', basename(page))]));
  copies.set(readme, join(staging, 'README.md'));

  function stagedPathOf(file) {
    if (file === folder) return copies.get(readme);
    const staged = join(staging, relative(folder, file));
    return copies.get(file) ?? (file.startsWith(folder + sep) && existsSync(staged) ? staged : undefined);
  }

  for (const [original, copy] of copies) {
    const text = readFileSync(original, 'utf8').replace(CODE_OR_LINK, (whole, label, target, anchor = '') => {
      if (target === undefined) return whole;
      const staged = stagedPathOf(resolve(dirname(original), target));
      return staged ? `[${label}](${relative(dirname(copy), staged).replaceAll(sep, '/')}${anchor})` : label;
    });
    mkdirSync(dirname(copy), { recursive: true });
    writeFileSync(copy, text);
  }
}
