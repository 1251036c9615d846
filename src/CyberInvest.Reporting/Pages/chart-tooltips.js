// The tooltips of a plot. They are elements, because ECharts would take a string for markup.
'use strict';

const ChartTooltips = (() => {
  const { element } = Dom;
  const { number, time } = Format;

  const row = (label, value) => element('div', '', label, element('b', '', value));

  // The height of a line at x, or null beyond its ends. At a jump it is the value after the jump.
  function valueAt(points, x) {
    const next = points.findIndex(point => point[0] >= x);
    if (next < 0) {
      return null;
    }

    if (points[next][0] === x) {
      return points.findLast(point => point[0] === x)[1];
    }

    if (next === 0) {
      return null;
    }

    const [x0, y0] = points[next - 1];
    const [x1, y1] = points[next];
    return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
  }

  // What a line says at x, or null beyond its ends.
  function textAt(line, x) {
    const y = valueAt(line.points, x);
    if (y === null) {
      return null;
    }

    if (line.stroke !== 'range') {
      return number(y);
    }

    const highs = line.points.map(([at, , high]) => [at, high]);
    return `${number(y)} to ${number(valueAt(highs, x))}`;
  }

  function forLines(plot, x) {
    const heading = plot.dated ? row('', time(x)) : row(`${plot.across}: `, number(x));
    const tooltip = element('div', 'tip', heading);
    const suffix = plot.percent ? '%' : '';
    for (const line of plot.lines) {
      const text = textAt(line, x);
      if (text !== null) {
        tooltip.append(row(`${line.name}: `, text + suffix));
      }
    }

    return tooltip;
  }

  function forCell(plot, [x, y, value]) {
    return element(
      'div',
      'tip',
      row(`${plot.across}: `, number(x)),
      row(`${plot.measure}: `, number(y)),
      row(`${plot.surface.name}: `, number(value)),
    );
  }

  return { forLines, forCell };
})();
