// Shows a part of a zoomable map. The report carries this function as text, so it must refer to nothing outside itself.

/** The left and top of the part on show, as shares of the whole map. */
export interface Zoom {
  left: number;
  top: number;
  factor: number;
}

export function showZoom(map: SVGSVGElement, { left, top, factor }: Zoom): void {
  const CELLS_SHOW_FROM = 2;
  // Streamlines are traced for the whole map, and are too coarse beyond this.
  const FLOW_SHOWS_UNTIL = 16;
  const plot = map.ownerSVGElement;
  const area = plot?.querySelector<SVGRectElement>('.plot-area');
  if (!plot || !area) return;
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((key) =>
    Number(map.getAttribute(key)),
  );
  map.setAttribute(
    'viewBox',
    [x + left * width, y + top * height, width / factor, height / factor].join(' '),
  );
  map.style.setProperty('--shrink', String(1 / factor));
  map.classList.toggle('shows-cells', factor >= CELLS_SHOW_FROM);
  map.classList.toggle('hides-flow', factor > FLOW_SHOWS_UNTIL);

  for (const [index, ticks] of plot.querySelectorAll<SVGGElement>('.ticks').entries()) {
    const [axis, isUpright] = ['xy'[index], index === 1];
    const { dataset } = ticks;
    const start = Number((dataset.start ??= area.dataset[`${axis}0`]));
    const whole = Number((dataset.end ??= area.dataset[`${axis}1`])) - start;
    const low = start + whole * (isUpright ? 1 - top - 1 / factor : left);
    area.dataset[`${axis}0`] = String(low);
    area.dataset[`${axis}1`] = String(low + whole / factor);

    // The numbers keep the factor and offset that the title of the axis names.
    const unit = 10 ** Number(dataset.exponent);
    const [first, span] = [(low - Number(dataset.offset)) / unit, whole / factor / unit];
    const rough = span / Math.max(3, isUpright ? height / 45 : width / 70);
    const decade = 10 ** Math.floor(Math.log10(rough));
    const step = decade * ([1, 2, 5].find((each) => 1.2 * each * decade >= rough) ?? 10);
    const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
    let [strokes, numbers] = ['', ''];
    for (
      let count = Math.ceil(first / step - 1e-6);
      count <= (first + span) / step + 1e-6;
      count++
    ) {
      const share = (count * step - first) / span;
      const [across, down] = isUpright
        ? [x, y + height * (1 - share)]
        : [x + width * share, y + height];
      const place = isUpright
        ? `x="${across - 8}" y="${down + 4.5}" text-anchor="end"`
        : `x="${across}" y="${down + 19}" text-anchor="middle"`;
      strokes += `M${across} ${down}${isUpright ? 'h-5' : 'v5'}`;
      numbers += `<text ${place}>${(count * step).toFixed(decimals).replace('-', '−')}</text>`;
    }
    ticks.innerHTML = `<path d="${strokes}" stroke="${area.getAttribute('stroke') ?? ''}"/>${numbers}`;
  }
}
