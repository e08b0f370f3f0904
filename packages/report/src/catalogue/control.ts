import type { Catalogue } from './catalogue.js';

export const controlFindings: Catalogue = {};
