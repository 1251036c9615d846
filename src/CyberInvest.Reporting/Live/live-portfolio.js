// The selected entity of a portfolio: spend by control, and threats with their forecasts.
'use strict';

const LivePortfolio = (() => {
  const { byId, element, fill } = Dom;
  const { number, safe } = Format;

  // More charts than this would push the rest of the page out of sight.
  const MOST_THREATS_DRAWN = 6;

  const timesUsualNow = threat => threat.times_usual.at(-1);

  const busiestFirst = threats => threats.toSorted((a, b) => timesUsualNow(b) - timesUsualNow(a));

  function over(times, values) {
    return times.map((time, index) => [Date.parse(time), values[index]]);
  }

  function showCosts({ portfolio, model }, xRange) {
    byId('costs').hidden = portfolio.controls.length === 0;
    if (portfolio.controls.length === 0) {
      return;
    }

    const lines = portfolio.controls.map(control => ({
      name: safe(control.name),
      stroke: 'area',
      points: over(portfolio.times, control.cost_rates),
    }));
    if (portfolio.budget !== null) {
      lines.push(LiveCharts.horizontalLine('Budget', 'dark', portfolio.budget, xRange));
    }

    const measure = `Full cost of the advice (${safe(model.unit)} a year)`;
    Charts.draw(byId('costs'), { dated: true, xRange, measure, lines });
  }

  function showControls({ portfolio, model }) {
    const unit = safe(model.unit);
    const columns = [
      `Full cost (${unit} a year)`,
      `Investment (${unit} a year)`,
      `Level (${unit})`,
      `Invested so far (${unit})`,
    ];
    const rows = portfolio.controls.map(control => {
      const figures = [control.cost_rate, control.rate, control.level, control.spend];
      const cells = Dom.namedCells(
        figures.map(figure => number(figure)),
        columns,
      );
      return element('tr', '', element('th', '', safe(control.name)), ...cells);
    });

    const headings = ['Control', ...columns].map(name => element('th', '', name));
    fill('controls-head', [element('tr', '', ...headings)]);
    fill('controls-rows', rows);
  }

  function threatPlot(state, threat, past) {
    const history = over(state.portfolio.times, threat.times_usual);
    const [now, multiple] = history.at(-1);
    const expected = [[now, multiple]];
    const interval = [[now, multiple, multiple]];
    for (const forecast of threat.forecasts) {
      const until = Date.parse(forecast.until);
      expected.push([until, forecast.expected / forecast.usual]);
      interval.push([until, forecast.low / forecast.usual, forecast.high / forecast.usual]);
    }

    const xRange = [past[0], expected.at(-1)[0]];
    return {
      dated: true,
      strip: true,
      xRange,
      bands: LiveCharts.clusterBands(state, past, threat.name),
      measure: `${safe(threat.name)}: ${number(multiple, 2)}× usual`,
      lines: [
        { name: 'So far', tone: 'attack', points: history },
        { name: 'Forecast', tone: 'plan', stroke: 'dashed', points: expected },
        { name: '80% interval', tone: 'light', stroke: 'range', points: interval },
        LiveCharts.horizontalLine('Usual', 'none', 1, xRange),
      ],
    };
  }

  function showThreats(state, past) {
    const { threats } = state.portfolio;
    const busiest = new Set(busiestFirst(threats).slice(0, MOST_THREATS_DRAWN));
    const drawn = threats.filter(threat => busiest.has(threat));
    byId('outlook').hidden = drawn.length === 0;
    byId('threats-left-out').textContent =
      drawn.length < threats.length ? `These are the busiest of ${threats.length} threats.` : '';

    // A chart is drawn again in its own element, so spare elements are only hidden.
    const parent = byId('threats');
    while (parent.children.length < drawn.length) {
      parent.append(element('div'));
    }

    for (const [index, host] of [...parent.children].entries()) {
      host.hidden = index >= drawn.length;
      if (!host.hidden) {
        Charts.draw(host, threatPlot(state, drawn[index], past));
      }
    }
  }

  function show(state) {
    const { portfolio, selected } = state;
    byId('guesses').hidden = !portfolio;
    byId('guesses').textContent = portfolio?.guesses_text ?? '';
    byId('portfolio').hidden = !portfolio || !selected;
    if (!portfolio || !selected) {
      return;
    }

    const past = LiveCharts.timeRange(selected.history);
    showCosts(state, past);
    showControls(state);
    showThreats(state, past);
  }

  return { show, busiestFirst, timesUsualNow };
})();
