import type { Board, BootOptions, BootReport } from '@sdk/board';

/** Watches one boot, and makes a file of it. */
export interface Recorder extends Pick<BootOptions, 'onSimulator' | 'beforeBoot' | 'onProbe' | 'onRegisterAccess'> {
  contents(board: Board, report: BootReport): string | Uint8Array | Promise<string | Uint8Array>;
}
