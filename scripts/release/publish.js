// Publishes each package whose version the registry lacks. After a failure, running it again does the rest.
import { join } from 'node:path';
import { tarballNameOf, writeTarballs } from './tarballs.js';
import { npm, packages, root } from './workspace.js';

function isPublished({ manifest: { name, version } }) {
  try {
    return npm(['view', `${name}@${version}`, 'version', '--prefer-online'], { stdio: 'pipe' }).trim() !== '';
  } catch (error) {
    if (error.stderr?.includes('E404')) return false;
    throw error;
  }
}

const names = [...packages].filter(([, found]) => !isPublished(found)).map(([name]) => name);
if (names.length > 0) writeTarballs(names, join(root, 'tarballs'));
for (const name of names) npm(['publish', `./tarballs/${tarballNameOf(name)}`, '--access=public', '--loglevel=warn']);
console.log(`Published ${names.length} of ${packages.size} packages.`);
