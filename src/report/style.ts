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
dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(190px, 45%), 1fr)); gap: 16px; margin: 24px 0 0; padding: 18px 20px; }
dt { color: #5b6573; font-size: 13px; }
dd { margin: 0; font-size: 18px; font-weight: 600; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(440px, 100%), 1fr)); gap: 14px; }
figure { margin: 0; padding: 12px 4px 6px; break-inside: avoid; }
figure.wide { grid-column: 1 / -1; }
figcaption { padding: 0 14px; font-weight: 600; }
figure > svg { display: block; max-width: 100%; height: auto; margin: 0 auto; }
.slider { position: sticky; top: 8px; display: flex; gap: 16px; align-items: center; margin-bottom: 14px; padding: 10px 18px; font-weight: 600; box-shadow: 0 2px 8px #1c243018; }
.slider input { flex: 1; min-width: 0; accent-color: #0072b2; }
.slider output { min-width: 9em; text-align: right; }
.table { margin-bottom: 14px; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 8px 18px; text-align: right; white-space: nowrap; }
th { color: #5b6573; font-size: 13px; font-weight: 500; }
td { border-top: 1px solid #edf0f3; }
tr > :first-child { text-align: left; font-weight: 600; }
pre { margin: 0; padding: 16px 20px; font: 13px/1.55 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap; }
@media print { body { background: none; } .slider { position: static; box-shadow: none; } .failure { print-color-adjust: exact; } }
`;
