// Draws a plot, described as in Reporting/Layout/Plot.cs, with ECharts. Words go into the page as text nodes, never as markup.
'use strict';

const Charts = (() => {
  const RAMP = ['#f7fbff', '#c9e3ee', '#7cc0cf', '#2f8dc0', '#1f56a3', '#0d1f54'];
  const drawings = new Map();
  const colour = tone => getComputedStyle(document.documentElement).getPropertyValue(`--${tone}`).trim();

  function element(tag, className, ...children) {
    const made = document.createElement(tag);
    if (className) made.className = className;
    made.append(...children);
    return made;
  }

  // At least so many significant digits, as the program prints them: 0.0412, 81.1, 12,345.
  function number(value, digits = 3) {
    const decimals = value === 0 ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(value))));
    return decimals > 9 ? value.toExponential(2)
      : value.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  }

  function tick(value) {
    const size = Math.abs(value);
    return size !== 0 && (size < 1e-4 || size >= 1e15) ? Number(value.toPrecision(3)).toExponential()
      : value.toLocaleString('en-US', { notation: size >= 1e3 ? 'compact' : 'standard', maximumSignificantDigits: 3 });
  }

  const time = moment => `${new Date(moment).toISOString().slice(0, 19).replace('T', ' ')} UTC`;

  function valueAt(points, x) {
    const next = points.findIndex(point => point[0] >= x);
    if (next < 0 || points[next][0] === x) return next < 0 ? null : points.findLast(point => point[0] === x)[1];
    if (next === 0) return null;
    const [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0);
  }

  const tip = (...rows) => element('div', 'tip', ...rows.map(([name, value]) => element('div', '', name, element('b', '', value))));

  function lineTip(plot, x) {
    const rows = plot.lines.map(line => [line.name, valueAt(line.points, x)]).filter(([, y]) => y !== null)
      .map(([name, y]) => [`${name}: `, number(y) + (plot.percent ? '%' : '')]);
    return tip(plot.dated ? ['', time(x)] : [`${plot.across}: `, number(x)], ...rows);
  }

  const cellTip = (plot, cell) => tip(...[plot.across, plot.measure, plot.surface.name].map((name, i) => [`${name}: `, number(cell[i])]));

  function lineSeries(line) {
    const color = colour(line.tone);
    const shared = { data: line.points, itemStyle: { color, opacity: 1 }, emphasis: { disabled: true }, z: line.tone === 'plan' ? 4 : 3 };
    if (line.stroke === 'bars') return { ...shared, type: 'bar', barWidth: '80%', z: 2 };
    if (line.stroke === 'dots') return { ...shared, type: 'scatter', symbolSize: line.points.length > 1 ? 6 : 12, z: 6 };
    const dashed = line.stroke === 'dashed';
    return {
      ...shared,
      type: 'line',
      showSymbol: line.points.length === 1,
      z: dashed ? 5 : shared.z,
      lineStyle: { color, width: dashed || line.points.length > 400 ? 1.75 : 2.25, type: dashed ? [5, 4] : 'solid' },
    };
  }

  const bandSeries = bands => ({
    type: 'line',
    data: [],
    markArea: {
      silent: true,
      z: 1,
      itemStyle: { color: colour('cluster'), opacity: 0.6 },
      data: bands.map(band => band.map(xAxis => ({ xAxis }))),
    },
  });

  function surfaceSeries({ cells, width, height }, top) {
    return {
      type: 'custom',
      data: cells,
      clip: true,
      progressive: 0,
      renderItem({ dataIndex }, api) {
        const [x, y, value] = cells[dataIndex];
        const [[left, upper], [right, lower]] = [api.coord([x - width / 2, y + height / 2]), api.coord([x + width / 2, y - height / 2])];
        const fill = echarts.color.lerp(top > 0 ? value / top : 0, RAMP);

        // Cells overlap a little, or hairlines would show between them.
        const shape = { x: left, y: upper - 0.7, width: right - left + 0.7, height: lower - upper + 0.7 };
        return { type: 'rect', shape, style: { fill } };
      },
    };
  }

  function option(plot, top, width) {
    const label = { color: colour('soft'), fontSize: 11, hideOverlap: true };
    const rule = { lineStyle: { color: colour('rule') } };
    const dates = { year: '{yyyy}', month: '{MMM}', day: '{d} {MMM}', hour: '{HH}:{mm}', minute: '{HH}:{mm}' };
    const edge = range => range ? { min: range[0], max: range[1] } : {};
    return {
      animation: false,
      useUTC: true,
      textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
      grid: { left: 48, right: 16, top: 10, bottom: 24 },
      xAxis: {
        ...edge(plot.xRange),
        type: plot.dated ? 'time' : 'value',
        containShape: false,
        splitNumber: Math.max(3, Math.min(8, Math.round(width / 90))),
        axisLabel: { ...label, formatter: plot.dated ? dates : tick },
        axisLine: { onZero: false, lineStyle: { color: colour('none') } },
        splitLine: { show: false },
      },
      yAxis: {
        ...edge(plot.yRange),
        type: 'value',
        splitNumber: plot.strip ? 3 : 4,
        axisLabel: { ...label, formatter: value => tick(value) + (plot.percent ? '%' : '') },
        axisLine: { show: false },
        axisTick: { show: false },
        splitLine: rule,
      },
      tooltip: plot.surface
        ? { confine: true, formatter: ({ value }) => cellTip(plot, value) }
        : { confine: true, trigger: 'axis', formatter: series => lineTip(plot, series[0].axisValue) },
      series: plot.surface ? [surfaceSeries(plot.surface, top)] : [...plot.lines.map(lineSeries), bandSeries(plot.bands ?? [])],
    };
  }

  function key(name, tone, stroke) {
    const swatch = element('i', stroke);
    swatch.style.color = colour(tone);
    return element('span', '', swatch, name);
  }

  function legend(plot, top) {
    if (plot.surface) {
      const ramp = element('i', 'ramp');
      ramp.style.background = `linear-gradient(to right, ${RAMP})`;
      return [element('span', '', `${plot.surface.name}: 0`, ramp, number(top))];
    }

    return plot.lines.length < 2 ? [] : plot.lines.map(line => key(line.name, line.tone, line.stroke));
  }

  // Draws into an empty element, or redraws into one drawn before.
  function draw(host, plot) {
    if (!drawings.has(host)) {
      const drawing = element('div', 'drawing');
      drawing.setAttribute('role', 'img');
      host.classList.add('plot');
      host.classList.toggle('strip', Boolean(plot.strip));
      host.append(element('div', 'measure'), element('div', 'legend'), drawing, element('div', 'across'));
      const chart = echarts.init(drawing, null, { renderer: 'svg' });
      drawings.set(host, chart);
      new ResizeObserver(() => fit(chart)).observe(drawing);
    }

    const top = plot.surface?.cells.reduce((most, cell) => Math.max(most, cell[2]), 0);
    host.querySelector('.measure').textContent = plot.measure;
    host.querySelector('.across').textContent = plot.across ?? '';
    host.querySelector('.legend').replaceChildren(...legend(plot, top));
    host.querySelector('.drawing').setAttribute('aria-label', `Chart of ${plot.measure} against ${plot.across || 'time'}`);
    drawings.get(host).setOption(option(plot, top, host.clientWidth), { replaceMerge: 'series' });
  }

  function fit(chart) {
    const { clientWidth: width, clientHeight: height } = chart.getDom();
    if (width === 0 || (width === chart.getWidth() && height === chart.getHeight())) return;
    chart.resize();

    // Printing does not wait for the next frame.
    chart.getZr().flush();
  }

  return { draw, element, number, time, fitAll: () => drawings.forEach(fit) };
})();
