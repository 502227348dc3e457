export const STYLE = `
* { box-sizing: border-box; }
body { margin: 0; background: #f4f6f8; color: #1c2430; font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; }
main { max-width: 1200px; margin: 0 auto; padding: 36px 24px 56px; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 32px; line-height: 1.2; }
h2 { margin: 36px 0 10px; font-size: 20px; }
.brand { margin: 0 0 4px; color: #0072b2; font-size: 12px; font-weight: 600; letter-spacing: 0.1em; text-transform: uppercase; }
.description { margin: 6px 0 0; color: #4a5565; font-size: 18px; white-space: pre-line; }
.note { margin: 0 0 12px; color: #5b6573; font-size: 14px; }
.failure, .warning { margin: 14px 0 0; padding: 12px 16px; border-radius: 8px; }
.failure { background: #b42318; color: #fff; font-size: 17px; font-weight: 600; }
.warning { background: #fff4d6; border: 1px solid #e3b341; }
dl, figure, pre, .table, .slider { background: #fff; border: 1px solid #dde2e8; border-radius: 8px; }
dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(190px, 45%), 1fr)); gap: 16px; margin: 0; padding: 18px 20px; }
dt { color: #5b6573; font-size: 13px; }
dd { margin: 0; font-size: 18px; font-weight: 600; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(360px, 100%), 1fr)); gap: 14px; }
figure { margin: 0; padding: 12px 4px 6px; break-inside: avoid; }
figure.wide { grid-column: 1 / -1; }
figcaption { padding: 0 14px; font-weight: 600; }
figure > svg { display: block; width: 100%; max-width: 560px; height: auto; margin: 0 auto; }
figure.wide > svg { width: auto; max-width: 100%; }
#mesh figure > svg { max-width: 820px; }
.panels { display: flex; flex-wrap: wrap; gap: 14px; }
.panel { flex: 1 1 auto; min-width: 0; }
.charts { display: flex; flex-wrap: wrap; }
.charts svg { max-width: 100%; height: auto; }
.zoomable figcaption { display: flex; gap: 8px; align-items: center; justify-content: space-between; }
.zoomable span { display: flex; flex: none; gap: 4px; }
.zoomable button { min-width: 32px; height: 30px; border: 1px solid #c9d0d9; border-radius: 6px; background: #fff; color: inherit; font: 13px system-ui, sans-serif; cursor: pointer; }
.zoomed .plot-area { cursor: grab; }
.hint { margin: 10px 0 0; }
.zoomable { touch-action: pan-y; user-select: none; }
.window path { vector-effect: non-scaling-stroke; }
.window .pin, .window .head { transform: scale(var(--shrink, 1)); }
.window .head { transform-box: fill-box; transform-origin: center; }
.window:not(.shows-cells) .near, .hides-flow .flow { display: none; }
.slider { position: sticky; top: 8px; z-index: 1; display: flex; gap: 16px; align-items: center; margin-bottom: 14px; padding: 10px 18px; font-weight: 600; box-shadow: 0 2px 8px #1c243018; }
.slider input { flex: 1; min-width: 0; accent-color: #0072b2; }
.slider output { min-width: 9em; text-align: right; }
.table { margin-bottom: 14px; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 8px 18px; text-align: right; white-space: nowrap; }
th { color: #5b6573; font-size: 13px; font-weight: 500; }
td { border-top: 1px solid #edf0f3; }
tr > :first-child { text-align: left; font-weight: 600; }
#answer td { font-size: 17px; }
.tables { display: flex; flex-wrap: wrap; gap: 0 14px; align-items: flex-start; }
.tables .table { max-width: 100%; }
#answer .note { margin-bottom: 4px; }
pre { margin: 0; padding: 16px 20px; font: 13px/1.55 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap; }
@media (width >= 1000px) {
  .plots { grid-template-columns: 1fr 1fr; }
  .plots > :not(.wide) text { font-size: 11px; }
  .charts svg { width: 284px; }
  #mesh text { font-size: 8px; }
}
@media (width < 600px) {
  main { padding: 16px 10px 32px; }
  h1 { font-size: 24px; }
  h2 { margin-top: 24px; }
  .description { font-size: 16px; }
  #maps { display: flex; flex-direction: column; }
  #maps > .note { order: 1; margin: 10px 0 0; }
  #fields { margin: 0 -10px; }
  #fields figure { padding-inline: 0; border-inline: 0; border-radius: 0; }
  .zoomable text { font-size: 14px; }
  .slider { gap: 10px; padding: 8px 12px; }
  .slider output { min-width: 0; font-size: 13px; }
  .tables .table, .charts svg, .panel { width: 100%; }
  th, td { padding: 7px 10px; }
  th { white-space: normal; overflow-wrap: normal; }
  #answer td { font-size: 15px; }
}
@media print { body { background: none; } .zoomable span, .hint { display: none; } .slider { position: static; box-shadow: none; } .failure { print-color-adjust: exact; } }
`;
