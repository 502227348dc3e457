// The half of the API that draws and packs results.
export { toNpz } from './output/npz.js';
export { toPvd, toVtk } from './output/vtk.js';
export { toDistributionSvg, type DistributionPlotOptions } from './plot/distribution.js';
export { toSvg, type PlotOptions } from './plot/svg.js';
export type { Frame } from './report/frames.js';
export { toReport } from './report/report.js';
