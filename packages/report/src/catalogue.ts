import { knownFindings } from '@sdk/board';
import type { Catalogue } from '@sdk/core';

/** Every built-in finding ID, with what it means. */
export const findingCatalogue: Catalogue = knownFindings();
