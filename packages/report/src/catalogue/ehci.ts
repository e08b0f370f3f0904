import type { Catalogue } from './catalogue.js';

export const ehciFindings: Catalogue = {};
