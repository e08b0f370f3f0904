import { DtError, type Diagnostic, type SourceLocation } from '@sdk/dt';
import type { Files } from '@sdk/run';
import type { ScriptFiles } from './bash/machine.js';
import { Script } from './bash/script.js';
import { Shell } from './bash/shell.js';
import type { Value } from './bash/values.js';

/** What a configuration is told its folder is called, so that it reads the same wherever that is. */
const LDK_DIR = '/Linux_for_Tegra';

/** What `flash.sh` reads from the module's EEPROM. */
export interface Eeprom {
  readonly board: Value;
  readonly sku: Value;
  readonly fab: Value;
  readonly revision: Value;
}

/** A flash configuration in its `Linux_for_Tegra` folder. */
export class FlashScript implements ScriptFiles {
  readonly root: string;
  private readonly scripts = new Map<string, Script>();

  constructor(
    readonly file: string,
    private readonly files: Files,
  ) {
    const folders = files.foldersAbove(file);
    this.root = folders.find((folder) => files.kindOf(files.join(folder, 'flash.sh'))) ?? folders[0] ?? '.';
  }

  /** Reads the configuration, and calls its functions as `flash.sh` does with no options and an empty environment. */
  follow({ board, sku, fab, revision }: Eeprom): Shell {
    const shell = new Shell(this);
    const set = (values: Readonly<Record<string, Value>>) =>
      Object.entries(values).forEach(([name, value]) => shell.assign(name, value));
    const call = (name: string, ...args: Value[]) => shell.exitedAt ?? shell.call(name, args);
    const name = this.file.replace(/.*[/\\]|\.conf$/g, '');
    set({ LDK_DIR, PWD: LDK_DIR, ext_target_board: name, disk_enc_enable: '0', rootfs_ab: '0' });
    shell.source('');
    set({ BL_DIR: `${LDK_DIR}/bootloader`, KERNEL_DIR: `${LDK_DIR}/kernel`, DTB_DIR: `${LDK_DIR}/kernel/dtb` });
    set({ kdump_enable: '0', bup_blob: '0', fuselevel: 'fuselevel_production', hwchiprev: '2' });
    call('process_fuse_level', 'fuselevel_production');
    set({ board_id: board, board_sku: sku, board_FAB: fab, board_revision: revision });
    set({ BOARDID: board, BOARDSKU: sku, FAB: fab, BOARDREV: revision });
    call('process_board_version', board, fab, sku, revision, '2', '');
    call('process_chip_sku_version', '', '', '', '', 'fuselevel_production', fab);
    call('update_flash_args', '', '');
    return shell;
  }

  /** The text of the files that have been read, without comments. */
  get code(): string {
    return [...this.scripts.values()].map(({ text }) => text.replace(/(^|\s)#.*/g, '')).join('\n');
  }

  /** Where a path that the configuration uses is. */
  resolve(path: string): string {
    if (path.startsWith(`${LDK_DIR}/`)) return this.files.join(this.root, path.slice(LDK_DIR.length));
    return path.startsWith('/') ? path : this.files.join(this.root, path);
  }

  open(path: string, from: SourceLocation | undefined): Script {
    const file = from ? this.resolve(path) : this.file;
    if (from && this.files.kindOf(file) !== 'file') {
      const hint = 'keep the configuration in Linux_for_Tegra, beside flash.sh';
      throw this.error({ message: `there is no ${file} to source`, location: from, hint });
    }
    const script = this.scripts.get(file) ?? new Script(file, this.files.readText(file, 'flash configuration'));
    this.scripts.set(file, script);
    return script;
  }

  nameOf({ file }: Script): string {
    const inside = this.root === '.' ? file : file.startsWith(this.root) ? file.slice(this.root.length + 1) : undefined;
    return inside === undefined || inside.startsWith('/') ? file : `${LDK_DIR}/${inside}`;
  }

  kindOf(path: string) {
    return this.files.kindOf(this.resolve(path));
  }

  error(diagnostic: Diagnostic): DtError {
    return new DtError([diagnostic], ({ file, line }) => this.scripts.get(file)?.text.split('\n')[line - 1]);
  }
}
