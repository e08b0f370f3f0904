// Publishes each package whose version the registry lacks. After a failure, running it again does the rest.
// npm takes a second to start, so it gets all the packages at once.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withStaged } from './tarballs.js';
import { fail, npm, packages, withScratch } from './workspace.js';

const writeManifest = (folder, fields) =>
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, ...fields }));

/** Of a project's missing dependencies, `npm outdated` lists those that the registry has, and then exits with 1. */
function publishedIn(cwd) {
  const versions = [...packages].map(([name, { manifest }]) => [name, manifest.version]);
  writeManifest(cwd, { dependencies: Object.fromEntries(versions) });
  try {
    return JSON.parse(npm(['outdated', '--json', '--prefer-online'], { cwd, stdio: 'pipe' }));
  } catch (error) {
    const listed = JSON.parse(error.stdout || '{ "error": true }');
    return listed.error ? fail(`the registry cannot be asked what it has:\n${error.stderr}`) : listed;
  }
}

const published = withScratch(publishedIn);
const names = [...packages.keys()].filter((name) => !(name in published));
if (names.length > 0) {
  withStaged(names, (cwd) => {
    writeManifest(cwd, { workspaces: ['*'] });
    npm(['publish', '--workspaces', '--access=public', '--loglevel=warn'], { cwd });
  });
}
console.log(`Published ${names.length} of ${packages.size} packages.`);
