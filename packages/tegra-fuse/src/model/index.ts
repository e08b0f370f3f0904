export { ChipIdModel, type ChipId } from './chip-id-model.js';
export { FuseModel } from './fuse-model.js';
