export * from './solving.js';
export * from './writers.js';
export { scan, toScanCsv, type ScanOptions, type ScanPoint } from './run/scan.js';
export type { Variation } from './run/scan-rules.js';
