import { findings as clock } from '@sdk/clock';
import { findings as core, type Catalogue } from '@sdk/core';
import { findings as gpio } from '@sdk/gpio';
import { findings as pci } from '@sdk/pci';
import { findings as phy } from '@sdk/phy-core';
import { findings as pwm } from '@sdk/pwm';
import { findings as regulator } from '@sdk/regulator';
import { findings as reset } from '@sdk/reset';
import { findings as run, type Plugin, type Rule } from '@sdk/run';
import { findings as sim } from '@sdk/sim';
import { findings as usb } from '@sdk/usb';
import { firstCauseFindings } from './causes/first-cause.js';
import { redefinedProviderFindings } from './causes/redefined-providers.js';
import { chipContradictions } from './rules/chip-contradictions.js';
import { RULES } from './rules/index.js';

const merged = (catalogues: readonly (Catalogue | undefined)[]): Catalogue =>
  Object.fromEntries(catalogues.flatMap((each = {}) => Object.entries(each)));

const findingsOf = (rules: readonly Rule[]) => rules.map(({ findings }) => findings);

/** Every finding that a board with these plug-ins can have. A plug-in cannot redefine a generic one. */
export const catalogueOf = (plugins: readonly Plugin[]): Catalogue =>
  merged([
    ...plugins.flatMap(({ findings, rules = [] }) => [findings, ...findingsOf(rules)]),
    ...[
      core,
      sim,
      clock,
      gpio,
      pci,
      phy,
      pwm,
      regulator,
      reset,
      usb,
      run,
      firstCauseFindings,
      redefinedProviderFindings,
    ],
    ...findingsOf([chipContradictions, ...RULES]),
  ]);
