// Draws a plot with ECharts. Its titles and legend are elements of the page, so that they wrap.
'use strict';

const Charts = (() => {
  const { element, colour } = Dom;
  const chartsByHost = new Map();

  function legendEntry(line) {
    const swatch = element('i', line.stroke);
    swatch.style.color = colour(line.tone);
    return element('span', '', swatch, line.name);
  }

  function colourScale(surface) {
    const ramp = element('i', 'ramp');
    ramp.style.background = `linear-gradient(to right, ${ChartOptions.RAMP})`;
    const highest = Format.number(ChartOptions.highestValue(surface));
    return element('span', '', `${surface.name}: 0`, ramp, highest);
  }

  function legend(plot) {
    if (plot.surface) {
      return [colourScale(plot.surface)];
    }

    // A single line is named by the axis title, but a part has a name of its own.
    const needsNames = plot.lines.length > 1 || plot.lines.some(ChartAreas.isPart);
    return needsNames ? plot.lines.map(legendEntry) : [];
  }

  function createChart(host, plot) {
    const drawing = element('div', 'drawing');
    drawing.setAttribute('role', 'img');
    host.classList.add('plot');
    host.classList.toggle('strip', Boolean(plot.strip));
    host.append(
      element('div', 'measure'),
      element('div', 'legend'),
      drawing,
      element('div', 'across'),
    );

    const chart = echarts.init(drawing, null, { renderer: 'svg' });
    new ResizeObserver(() => resize(chart)).observe(drawing);
    return chart;
  }

  // Draws into an empty element, or redraws into one drawn before.
  function draw(host, described) {
    const plot = ChartAreas.withColouredParts(described);
    if (!chartsByHost.has(host)) {
      chartsByHost.set(host, createChart(host, plot));
    }

    const description = `Chart of ${plot.measure} against ${plot.across || 'time'}`;
    host.querySelector('.measure').textContent = plot.measure;
    host.querySelector('.across').textContent = plot.across ?? '';
    host.querySelector('.legend').replaceChildren(...legend(plot));
    host.querySelector('.drawing').setAttribute('aria-label', description);

    const options = ChartOptions.of(plot, host.clientWidth);
    chartsByHost.get(host).setOption(options, { replaceMerge: 'series' });
  }

  function resize(chart) {
    const { clientWidth, clientHeight } = chart.getDom();
    const isHidden = clientWidth === 0;
    const alreadyFits = clientWidth === chart.getWidth() && clientHeight === chart.getHeight();
    if (isHidden || alreadyFits) {
      return;
    }

    chart.resize();

    // Printing does not wait for the next frame.
    chart.getZr().flush();
  }

  function resizeAll() {
    chartsByHost.forEach(resize);
  }

  return { draw, resizeAll };
})();
