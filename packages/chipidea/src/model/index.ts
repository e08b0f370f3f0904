export type { ChipIdeaBoard } from './board.js';
export { ChipIdeaModel, type ChipIdeaModelOptions } from './controller.js';
