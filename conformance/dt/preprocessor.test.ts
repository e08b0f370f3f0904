import { loadTree } from '@sdk/dt/node';
import { execSync } from 'node:child_process';
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { CPP, listing, scratchFolder } from './reference.js';

const header = (name: string, next: string) => `
  / { PASTE(${name}_, __COUNTER__) = __TIMESTAMP__; };
  #if __COUNTER__ < 40 && __has_include_next(${next})
  #include_next ${next}
  #endif`;

const FILES = {
  'board.dts': `/dts-v1/;
    #define JOIN(a, b) a ## b
    #define PASTE(a, b) JOIN(a, b)
    #define TWICE(a) a a
    #include "id.h"
    #include <id.h>
    #include_next <id.h>
    #ifdef __TIMESTAMP__
    / { when = __TIMESTAMP__; count = <TWICE(__COUNTER__) __COUNTER__>; };
    #endif`,
  'id.h': header('beside', '"id.h"'),
  'a/id.h': header('a', '<id.h>'),
  'b/id.h': header('b', '"id.h"'),
  'last/other.h': '',
  'c/id.h': header('c', '<id.h>'),
};

describeWith(['cpp', 'dtc'], "cpp's extensions", () => {
  const cwd = scratchFolder();

  it.each(['a b c', 'c a', 'b a b c'])(
    '__TIMESTAMP__, __COUNTER__ and #include_next agree, with folders %s',
    (list) => {
      Object.entries(FILES).forEach(([name, text], index) => {
        const path = join(cwd, name);
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, text);
        utimesSync(path, 0, 1_700_000_000 + index * 1_234_567);
      });
      // cpp crashes if __has_include_next has no folder left to look in.
      const includePaths = [...list.split(' '), 'last'].map((folder) => join(cwd, folder));
      const theirs = execSync(`${CPP} -w -I ${includePaths.join(' -I ')} board.dts | dtc -q -O dtb`, { cwd });
      expect(listing(loadTree(join(cwd, 'board.dts'), { includePaths }).toBlob())).toBe(listing(theirs));
    },
  );
});
