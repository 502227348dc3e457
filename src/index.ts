export * from './solving.js';
export * from './writers.js';
