#!/usr/bin/env node
import module from 'node:module';
import { EXIT } from './exit.js';

const OLDEST_NODE = 20;

// The rest is imported only after this check, since an older Node may fail to load it.
if (parseInt(process.versions.node) < OLDEST_NODE) {
  console.error(`bringup needs Node 20.19 or later, and this is Node ${process.versions.node}`);
  process.exitCode = EXIT.unusable;
} else {
  // Node has this from 22.8.
  (module as { enableCompileCache?: () => unknown }).enableCompileCache?.();
  void import('./bringup.js').then(({ main }) => main());
}
