import type { DeviceTree, FileLoader, SourceLocation } from '@sdk/dt';

/** What is flashed beside the tree, and acts before Linux starts. What is left out is unknown. */
export interface Firmware {
  /** The identities in the EEPROMs of the module and its carrier, such as `3767-0005-300`. */
  readonly boardIds?: readonly string[];
  /** Tokens with commas between them, or a number. */
  readonly odmdata?: {
    readonly value: string;
    /** The line of the flash configuration that sets it. */
    readonly location?: SourceLocation;
    /** Set where it was not given, and is the module's default. */
    readonly isDefault?: boolean;
  };
  /** The bootloader's pin table, which the chip's package reads. */
  readonly pinTable?: { readonly file: string; readonly loader: FileLoader; readonly includePaths?: readonly string[] };
  /** Overlays that the bootloader applies, in this order. It may choose among their fragments. */
  readonly overlays?: readonly DeviceTree[];
  /** The files that a flash configuration or a boot menu chose, for the report. A role is kebab-case. */
  readonly files?: readonly { readonly role: string; readonly file: string }[];
}
