// Turns a plot, as Report/Charts/PlotJson.cs describes it, into options for ECharts.
'use strict';

const ChartOptions = (() => {
  const { colour } = Dom;

  // The colours of a surface, from zero to its highest value.
  const RAMP = ['#f7fbff', '#c9e3ee', '#7cc0cf', '#2f8dc0', '#1f56a3', '#0d1f54'];

  // What is drawn over what. Thin and small marks go on top, or they would be hidden.
  const LAYER = { bands: 1, areas: 2, bars: 3, lines: 4, plan: 5, dashes: 6, dots: 7 };

  // A line with more points is jagged, and would be a blot at the usual width.
  const MOST_POINTS_IN_THICK_LINE = 400;
  const THICK_LINE = 2.25;
  const THIN_LINE = 1.75;
  const DASHES = [5, 4];
  const DOT_SIZE = 6;
  const LONE_DOT_SIZE = 12;

  // A surface's cells overlap by this many pixels, or hairlines would show between them.
  const CELL_OVERLAP = 0.7;

  // Each label on the horizontal axis needs about this many pixels.
  const TICK_SPACING = 90;
  const FEWEST_TICKS = 3;
  const MOST_TICKS = 8;

  // The margins are the same on every chart, so that stacked time axes line up.
  const MARGINS = { left: 48, right: 16, top: 10, bottom: 24 };

  const DATE_LABELS = {
    year: '{yyyy}',
    month: '{MMM}',
    day: '{d} {MMM}',
    hour: '{HH}:{mm}',
    minute: '{HH}:{mm}',
  };

  function lineSeries(line) {
    if (line.stroke === 'range') {
      return ChartAreas.rangeSeries(line, LAYER.areas);
    }

    const color = colour(line.tone);
    const shared = {
      data: line.points,
      itemStyle: { color, opacity: 1 },
      emphasis: { disabled: true },
    };
    if (line.stroke === 'bars') {
      return { ...shared, type: 'bar', barWidth: '80%', z: LAYER.bars };
    }

    if (line.stroke === 'dots') {
      const symbolSize = line.points.length > 1 ? DOT_SIZE : LONE_DOT_SIZE;
      return { ...shared, type: 'scatter', symbolSize, z: LAYER.dots };
    }

    const curve = { ...shared, type: 'line', showSymbol: line.points.length === 1 };
    if (line.stroke === 'dashed') {
      return { ...curve, z: LAYER.dashes, lineStyle: { color, width: THIN_LINE, type: DASHES } };
    }

    const z = line.tone === 'plan' ? LAYER.plan : LAYER.lines;
    const width = line.points.length > MOST_POINTS_IN_THICK_LINE ? THIN_LINE : THICK_LINE;
    return { ...curve, z, lineStyle: { color, width, type: 'solid' } };
  }

  // ECharts shades an area only on behalf of a series, so the bands get an empty one.
  function bandSeries(bands) {
    return {
      type: 'line',
      data: [],
      markArea: {
        silent: true,
        z: LAYER.bands,
        itemStyle: { color: colour('cluster'), opacity: 0.6 },
        data: bands.map(([from, to]) => [{ xAxis: from }, { xAxis: to }]),
      },
    };
  }

  function highestValue(surface) {
    return Math.max(0, ...surface.cells.map(([, , value]) => value));
  }

  function surfaceSeries(surface) {
    const highest = highestValue(surface);

    function renderItem({ dataIndex }, api) {
      const [x, y, value] = surface.cells[dataIndex];
      const [left, top] = api.coord([x - surface.width / 2, y + surface.height / 2]);
      const [right, bottom] = api.coord([x + surface.width / 2, y - surface.height / 2]);
      const shape = {
        x: left,
        y: top - CELL_OVERLAP,
        width: right - left + CELL_OVERLAP,
        height: bottom - top + CELL_OVERLAP,
      };
      const share = highest > 0 ? value / highest : 0;
      return { type: 'rect', shape, style: { fill: echarts.color.lerp(share, RAMP) } };
    }

    return { type: 'custom', data: surface.cells, clip: true, progressive: 0, renderItem };
  }

  function series(plot) {
    if (plot.surface) {
      return [surfaceSeries(plot.surface)];
    }

    return [
      ...ChartAreas.stackSeries(plot.lines, LAYER.areas),
      ...plot.lines.filter(line => !ChartAreas.isPart(line)).map(lineSeries),
      bandSeries(plot.bands ?? []),
    ];
  }

  function axisLimits(range) {
    return range ? { min: range[0], max: range[1] } : {};
  }

  function axisLabel(formatter) {
    return { color: colour('soft'), fontSize: 11, hideOverlap: true, formatter };
  }

  function xAxis(plot, width) {
    const ticks = Math.round(width / TICK_SPACING);
    return {
      ...axisLimits(plot.xRange),
      type: plot.dated ? 'time' : 'value',
      splitNumber: Math.max(FEWEST_TICKS, Math.min(MOST_TICKS, ticks)),
      axisLabel: axisLabel(plot.dated ? DATE_LABELS : Format.tick),
      axisLine: { onZero: false, lineStyle: { color: colour('none') } },
      splitLine: { show: false },
    };
  }

  function yAxis(plot) {
    const suffix = plot.percent ? '%' : '';
    return {
      ...axisLimits(plot.yRange),
      type: plot.logarithmic ? 'log' : 'value',
      splitNumber: plot.strip ? 3 : 4,
      axisLabel: axisLabel(value => Format.tick(value) + suffix),
      axisLine: { show: false },
      axisTick: { show: false },
      splitLine: { lineStyle: { color: colour('rule') } },
    };
  }

  function tooltip(plot) {
    if (plot.surface) {
      return { confine: true, formatter: cell => ChartTooltips.forCell(plot, cell.value) };
    }

    return {
      confine: true,
      trigger: 'axis',
      formatter: hovered => ChartTooltips.forLines(plot, hovered[0].axisValue),
    };
  }

  function of(plot, width) {
    return {
      animation: false,
      useUTC: true,
      textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
      grid: { ...MARGINS },
      xAxis: xAxis(plot, width),
      yAxis: yAxis(plot),
      tooltip: tooltip(plot),
      series: series(plot),
    };
  }

  return { of, highestValue, RAMP };
})();
