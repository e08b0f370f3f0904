// Writes a tarball of every package into tarballs/.
import { join } from 'node:path';
import { writeTarballs } from './tarballs.js';
import { packages, root } from './workspace.js';

writeTarballs([...packages.keys()], join(root, 'tarballs'));
console.log(`Wrote ${packages.size} tarballs into tarballs/.`);
