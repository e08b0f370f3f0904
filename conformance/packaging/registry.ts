import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { vi } from 'vitest';
import { cachedPrograms } from '../support/cached-programs.js';

export const [{ path: verdaccio }] = cachedPrograms('verdaccio');

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** An empty registry on loopback, which passes nothing on to any other. */
export async function startRegistry(folder: string) {
  mkdirSync(folder);
  const host = `127.0.0.1:${await freePort()}`;
  const config = {
    storage: 'storage',
    web: { enable: false },
    packages: { '**': { access: '$all', publish: '$all' } },
    log: { type: 'stdout', format: 'json', level: 'http' },
  };
  writeFileSync(join(folder, 'config.yaml'), JSON.stringify(config));
  const log = openSync(join(folder, 'log'), 'w');
  const server = spawn(process.execPath, [verdaccio, '--config', 'config.yaml', '--listen', host], {
    cwd: folder,
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  const closed = once(server, 'close');
  const stop = () => (server.kill(), closed);
  const logged = () => readFileSync(join(folder, 'log'), 'utf8');
  try {
    await vi.waitFor(() => fetch(`http://${host}/-/ping`), { timeout: 60_000, interval: 200 });
  } catch (error) {
    await stop();
    throw new Error(`verdaccio did not start:\n${logged()}`, { cause: error });
  }

  let marks = 0;
  return {
    stop,
    /** Sends all that npm asks about @sdk names, in that project, to this registry. */
    serve(project: string) {
      mkdirSync(project, { recursive: true });
      writeFileSync(join(project, '.npmrc'), `@sdk:registry=http://${host}/\n//${host}/:_authToken=anyone\n`);
      return project;
    },
    /** How many lines of the log so far are about an @sdk name. */
    async timesAsked() {
      const mark = `/-/ping?mark=${++marks}`;
      // The server may have closed the connection while a child process kept this thread waiting.
      await vi.waitFor(() => fetch(`http://${host}${mark}`), { timeout: 10_000 });
      await vi.waitUntil(() => logged().includes(mark), { timeout: 10_000 });
      return logged()
        .split('\n')
        .filter((line) => line.includes('@sdk')).length;
    },
  };
}
