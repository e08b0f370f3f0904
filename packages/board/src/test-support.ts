import { bootingWith } from '@sdk/diagnosis/testing';
import { BUILT_INS } from './built-ins/all.js';

export { statuses, treeOf } from '@sdk/diagnosis/testing';
export const { bootNodes } = bootingWith(...BUILT_INS);
