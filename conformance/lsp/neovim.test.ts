import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { bringupScript } from '../support/bringup.js';
import { describeWith } from '../support/needs.js';

const repository = join(import.meta.dirname, '../..');
// Neovim counts bytes and the protocol counts UTF-16, so the mistake comes after text in which they differ.
const BOARD = `#include "carrier.dts"

&gpio {
	/* Ω 🔌 */ status = "okay";
};
`;

describeWith(['nvim'], 'Neovim, set up as the manual says', () => {
  it('shows a mistake in unsaved text at its place, and applies the quick fix', () => {
    const folder = mkdtempSync(join(tmpdir(), 'neovim-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const write = (name, text, options) => writeFileSync(join(folder, name), text, options);
    const manual = readFileSync(join(repository, 'docs/editors.md'), 'utf8');
    write('init.lua', /^```lua\n(.*?)^```/ms.exec(manual)[1]);
    write('bringup', `#!/bin/sh\nexec "${process.execPath}" "${bringupScript}" "$@"\n`, { mode: 0o755 });
    write('bringup.yaml', `version: 1\ninclude: ${JSON.stringify(join(repository, 'apps/demo-board/boards'))}\n`);
    write('board.dts', BOARD);

    const script = join(import.meta.dirname, 'session.lua');
    const homes = ['CONFIG', 'DATA', 'CACHE', 'STATE'].map((kind) => [`XDG_${kind}_HOME`, folder]);
    const { stdout } = spawnSync('nvim', ['--headless', '-n', '-u', 'init.lua', 'board.dts', '-S', script], {
      cwd: folder,
      encoding: 'utf8',
      env: {
        ...process.env,
        ...Object.fromEntries(homes),
        PATH: folder + delimiter + process.env.PATH,
        MISTAKE: '%s/"okay"/"disabled"/',
      },
    });

    const from = Buffer.from(BOARD.split('\n')[3]).indexOf('status');
    expect(JSON.parse(stdout)).toEqual({
      diagnostics: [{ code: 'supplier-disabled', line: 4, from, to: from + 'status'.length, severity: 1 }],
      choices: 1,
      text: BOARD,
    });
    expect(readFileSync(join(folder, 'board.dts'), 'utf8')).toBe(BOARD);
  });
});
