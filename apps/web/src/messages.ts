/** What a file is to the boot. Only an `include` that something includes is read. */
export type Role = 'board' | 'overlay' | 'include' | 'wiring' | 'pins' | 'log' | 'unused';

/** A file that was dropped or edited. */
export interface InputFile {
  /** Relative, with `/` between folders. */
  readonly path: string;
  readonly contents: Uint8Array<ArrayBuffer> | string;
  /** Undefined until the worker has guessed it. */
  readonly role?: Role;
}

/** All that one boot needs. Overlays apply in the order of the files. */
export interface BootRequest {
  readonly files: readonly InputFile[];
  readonly odmdata: string;
  readonly boardIds: string;
  readonly select: string;
}

/** A line that a finding or a compiler's error points at. */
export interface Place {
  readonly file: string;
  readonly line: number;
}

/** The report, or why there is none. */
export interface Outcome {
  readonly kind: 'outcome';
  /** One for each file of the request. */
  readonly roles: readonly Role[];
  readonly notes: readonly string[];
  readonly places: readonly Place[];
  readonly html?: string;
  /** In place of the report, for a log with no tree. */
  readonly text?: string;
  readonly error?: string;
}

/** A file as text to edit. */
export interface Source {
  readonly path: string;
  readonly text: string;
  readonly isDecompiled: boolean;
}

/** The worker's two answers to a request. Sources come second, so that decompiling does not delay the verdict. */
export type Reply = Outcome | { readonly kind: 'sources'; readonly sources: readonly Source[] };
