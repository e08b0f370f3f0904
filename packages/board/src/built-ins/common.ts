// This folder is the one place where the generic layers name a chip or a vendor.
import { uBoot } from '@sdk/diagnosis';
import * as jetsonLinux from '@sdk/jetson-linux';
import * as parts from '@sdk/parts';
import type { Plugin } from '@sdk/run';

/** The plug-ins that any board may need. Only these can read a board's files, which comes before its chip is known. */
export const COMMON: readonly Plugin[] = [uBoot, jetsonLinux, parts];
