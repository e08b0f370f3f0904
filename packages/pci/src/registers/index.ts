export * from './capabilities.js';
export * from './header.js';
