// Filled shapes: the parts of a whole, stacked, and the range around a forecast.
//
// A line with the stroke 'area' is a part. All parts of a plot have points at the same x, and take
// their colours from their order. A line with the stroke 'range' has points [x, low, high].
'use strict';

const ChartAreas = (() => {
  const { colour } = Dom;

  // page.css has this many colours for parts. A reader could not tell more apart.
  const PART_COLOURS = 8;

  const RANGE_OPACITY = 0.45;

  const isPart = line => line.stroke === 'area';

  function sumOf(parts) {
    return parts[0].points.map(([x], index) => {
      const total = parts.reduce((sum, part) => sum + part.points[index][1], 0);
      return [x, total];
    });
  }

  // Gives each part its colour. Where there are too many, the last ones are joined into one.
  function withColouredParts(plot) {
    const parts = (plot.lines ?? []).filter(isPart);
    if (parts.length === 0) {
      return plot;
    }

    const namedCount = parts.length > PART_COLOURS ? PART_COLOURS - 1 : parts.length;
    const shown = parts
      .slice(0, namedCount)
      .map((part, index) => ({ ...part, tone: `part-${index + 1}` }));
    const others = parts.slice(namedCount);
    if (others.length > 0) {
      const name = `${others.length} others`;
      shown.push({ name, tone: 'rest', stroke: 'area', points: sumOf(others) });
    }

    return { ...plot, lines: [...shown, ...plot.lines.filter(line => !isPart(line))] };
  }

  // ECharts cannot stack over a numeric axis. So each part is filled from zero up to the running
  // total, and the lower parts are painted over it.
  function stackSeries(lines, z) {
    const parts = lines.filter(isPart);
    const layers = parts.map((part, index) => ({
      type: 'line',
      data: sumOf(parts.slice(0, index + 1)),
      z,
      showSymbol: false,
      emphasis: { disabled: true },
      itemStyle: { color: colour(part.tone) },
      lineStyle: { width: 0 },
      areaStyle: { color: colour(part.tone), opacity: 1 },
    }));
    return layers.reverse();
  }

  function rangeSeries(line, z) {
    function renderItem({ dataIndex }, api) {
      // One outline covers all the points.
      if (dataIndex > 0) {
        return null;
      }

      const lows = line.points.map(([x, low]) => api.coord([x, low]));
      const highs = line.points.map(([x, , high]) => api.coord([x, high]));
      return {
        type: 'polygon',
        shape: { points: [...highs, ...lows.reverse()] },
        style: { fill: colour(line.tone), opacity: RANGE_OPACITY },
        silent: true,
      };
    }

    const encode = { x: 0, y: [1, 2] };
    return { type: 'custom', data: line.points, encode, z, clip: true, progressive: 0, renderItem };
  }

  return { isPart, withColouredParts, stackSeries, rangeSeries };
})();
