import { dirname, resolve } from 'pathe';
import type { InputFile } from '../messages.js';

/** The dropped files, as the read-only disk that the libraries' `node` entry points see. */
class Disk {
  private readonly files = new Map<string, Uint8Array>();
  private readonly folders = new Map<string, Set<string>>();

  mount(files: readonly InputFile[]): void {
    this.files.clear();
    this.folders.clear();
    for (const { path, contents } of files) {
      this.files.set(resolve(path), typeof contents === 'string' ? new TextEncoder().encode(contents) : contents);
      for (let at = resolve(path); at !== dirname(at); at = dirname(at)) {
        this.folders.set(dirname(at), (this.folders.get(dirname(at)) ?? new Set<string>()).add(at));
      }
    }
  }

  file(path: string): Uint8Array | undefined {
    return this.files.get(resolve(path));
  }

  /** The whole paths of what is in a folder. */
  folder(path: string): ReadonlySet<string> | undefined {
    return this.folders.get(resolve(path));
  }
}

export const disk = new Disk();
