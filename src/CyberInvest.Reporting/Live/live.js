// Asks the agent for its state and shows it. Names and problems may be an attacker's words, so all text goes in as text nodes.
'use strict';

const { element, number, time } = Charts;
const POLL_MS = 2000, PATIENCE_MS = 8000, YEAR_MS = 365.25 * 864e5;
const byId = id => document.getElementById(id);

// For each state of the feed: its label, and why its figures are not current.
const FEED = {
  live: ['Live'],
  starting: ['Starting', 'The agent is connecting, or restoring its state.'],
  catching_up: ['Catching up', 'The agent is working through a backlog.'],
  unreachable: ['Feed down', 'The agent cannot read its feed, so it is not seeing new attacks.'],
  blocked: ['Blocked', 'The agent cannot deliver its output, so it has stopped reading.'],
  stalled: ['Stalled', 'The agent answers, but has stopped making progress.'],
  stopped: ['Stopped', 'The agent has stopped.'],
};

let latest = null, heardAt = null, askedLast = 0, timer = 0;

const chosen = () => new URLSearchParams(location.hash.slice(1)).get('entity');
const count = value => value.toLocaleString('en-US');
const sentence = text => `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;

// Control and direction characters are spelled out, so that one name cannot pass for another.
const safe = (text, limit = 80) => (text.length > limit ? `${text.slice(0, limit)}…` : text)
  .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, letter => `\\u${letter.codePointAt(0).toString(16).padStart(4, '0')}`);

// Leaves unchanged content alone, so that focus, selection and clicks survive a refresh.
function fill(id, children) {
  const old = byId(id).children;
  if (old.length !== children.length || children.some((child, i) => !child.isEqualNode(old[i]))) byId(id).replaceChildren(...children);
}

const notice = (serious, title, text) =>
  element('div', serious ? 'notice serious' : 'notice', element('h2', '', title), element('p', '', text));
const link = entity => Object.assign(element('a', '', safe(entity)), { href: `#${new URLSearchParams({ entity })}` });

function showStanding(label, tone, notices) {
  const [{ selected, model } = {}, current] = [latest ?? undefined, tone === 'good'];
  Object.assign(byId('state'), { textContent: label, className: `pill ${tone}` });
  document.title = `${label} · CyberInvest`;
  document.body.classList.toggle('stale', !current);
  fill('notices', notices);
  const advice = selected && (selected.rate > 0 ? `invest at ${number(selected.rate)}\u00a0${safe(model.unit)} a year` : 'no investment');
  byId('advice').textContent = !latest ? ''
    : selected ? (current ? sentence(selected.rate > 0 ? advice : 'no investment is worth making now') : `Last known advice: ${advice}.`)
    : chosen() === null ? 'No attack has been seen yet.' : `No entity is named “${safe(chosen())}”.`;
}

function showOutage(label, why) {
  const since = heardAt ? ` The figures below are from ${time(latest.time)} and are not current.` : '';
  showStanding(label, 'bad', [notice(true, label, why + since)]);
}

function showFeed({ status, selected, counts, open_alerts: open }) {
  const [label, why] = FEED[status.state] ?? [safe(status.state), 'The agent is in a state that this page does not know.'];
  const broken = why && !['starting', 'catching_up'].includes(status.state);
  const silence = open.find(alert => alert.kind === 'silence' && (!selected || alert.entity === selected.entity));
  showStanding(silence && !why ? 'Silent' : label, broken ? 'bad' : why || silence ? '' : 'good', [
    why && notice(broken, label, `${why} The figures below are not current. ${safe(status.problem ?? '', 400)}`),
    silence && notice(true, 'The feed may be down', sentence(silence.text)),
    selected?.out_of_range && notice(true, 'Do not budget on this advice',
      'The attack rate or security level is beyond the policy’s range. Fit a model to these attacks, and solve it.'),
    status.policy_problem && notice(false, 'The policy on disk is not the one in force', safe(status.policy_problem, 400)),
    status.checkpoint_problem && notice(false, 'The state is not being saved', safe(status.checkpoint_problem, 400)),
    counts.rejected > 0 && notice(false, `Unreadable records: ${count(counts.rejected)}`,
      'Any attacks among them are missing here. The agent’s log says why.'),
  ].filter(Boolean));

  byId('source').textContent = safe(status.source);
  const figures = [
    ...['records', 'attacks', 'ignored', 'duplicates', 'grouped', 'rejected', 'late']
      .map(name => [sentence(name).slice(0, -1), count(counts[name])]),
    ['Backlog', count(status.lag)], ['State saved', status.last_checkpoint ? time(status.last_checkpoint) : 'never'],
  ];
  fill('counts', figures.map(([name, value]) => element('div', '', element('dt', 'soft', name), element('dd', '', value))));
}

function showTiles({ selected, model, entity_count: entities }) {
  const unit = safe(model.unit);
  const tile = (name, amount, after, detail, style = '') => element('div', style,
    element('dt', '', name), element('dd', 'amount', amount, element('small', '', ` ${after}`)), element('dd', 'soft', detail));
  byId('moment').textContent = selected ? `${entities > 1 ? `For ${safe(selected.entity)}, as` : 'As'} of ${time(selected.time)}` : '';
  fill('tiles', !selected ? [] : [
    tile(selected.in_cluster ? 'In a cluster' : 'Attack rate', `${number(selected.intensity / model.long_run_mean, 2)}×`, 'normal',
      `${number(selected.intensity)} a year${model.threshold === null ? '' : `; alert at ${number(model.threshold)}`}`,
      selected.in_cluster ? 'hot' : ''),
    tile('Security level', number(selected.level), unit, 'invested, less wear'),
    tile('Breach chance', `${number(100 * selected.breach_probability, 2)}%`, '', 'for each attack'),
    tile('Invested so far', number(selected.spend), unit, `attacks seen: ${count(selected.attacks)}`),
  ]);
}

// The history holds the moments just after attacks. Between them the attack rate fades toward its baseline.
function withFading(points, { baseline, decay }) {
  const steps = points.length > 300 ? [1] : [0.02, 0.1, 0.25, 0.5, 0.75, 1];
  return points.flatMap(([x, y], i) => {
    const gap = (points[i + 1]?.[0] ?? x) - x;
    const faded = share => [x + share * gap, baseline + (y - baseline) * Math.exp(-decay * share * gap / YEAR_MS)];
    return [[x, y], ...gap > 0 ? steps.map(faded) : []];
  });
}

function showCharts({ selected, model, open_alerts: open, recent_alerts: recent }) {
  byId('charts').hidden = !selected?.history.length;
  if (byId('charts').hidden) return;
  const series = name => selected.history.map(point => [Date.parse(point.time), point[name]]);
  const end = Date.parse(selected.history.at(-1).time);
  const xRange = [Math.min(Date.parse(selected.history[0].time), end - 60e3), end];
  const bands = [...open, ...recent.filter(alert => alert.state === 'closed')]
    .filter(alert => alert.kind === 'cluster' && alert.entity === selected.entity)
    .map(alert => [Math.max(Date.parse(alert.since), xRange[0]), alert.state === 'closed' ? Date.parse(alert.time) : end])
    .filter(([from, to]) => to > from);
  const guide = (name, tone, y) => y === null ? [] : [{ name, tone, stroke: 'dashed', points: xRange.map(x => [x, y]) }];
  const draw = (id, measure, ...lines) => Charts.draw(byId(id), { measure, dated: true, strip: true, xRange, bands, lines });
  draw('intensity', 'Attack rate (a year)', { name: 'Attack rate', tone: 'attack', points: withFading(series('intensity'), model) },
    ...guide('Alert threshold', 'dark', model.threshold), ...guide('Normal', 'none', model.long_run_mean));
  draw('rate', `Advised investment (${safe(model.unit)} a year)`, { name: 'Investment', tone: 'plan', points: series('rate') });
  draw('level', `Security level (${safe(model.unit)})`, { name: 'Level', tone: 'average', points: series('level') });
}

function showAlerts({ open_alerts: open, open_alert_count: total, recent_alerts: recent, entity_count: entities }) {
  const item = alert => element('li', 'alert',
    element('div', 'soft', time(alert.time), ...entities > 1 ? [' · ', link(alert.entity)] : []), sentence(alert.text));
  const list = alerts => alerts.length > 0 ? alerts.map(item) : [element('li', '', 'None.')];
  byId('open-title').textContent =
    `Open alerts${total > 0 ? `: ${count(total)}` : ''}${total > open.length ? ` (${open.length} shown)` : ''}`;
  fill('open', list(open));
  fill('recent', list(recent.filter(alert => !open.some(shown => shown.id === alert.id))));
}

function showEntities({ entities, entity_count: total, match_count: matches, selected, model }) {
  byId('picker').hidden = total === 0 || (total === 1 && Boolean(selected));
  byId('fleet').hidden = total < 2 || entities.length === 0;
  byId('matches').textContent = (matches < total ? `Matches: ${count(matches)} of ${count(total)}` : `Entities: ${count(total)}`)
    + (matches > entities.length ? `. The ${entities.length} most attacked are listed.` : '');

  // Refilling an open list would close it under the user's hand.
  const picker = byId('entity');
  const names = [...new Set([selected?.entity, ...entities.map(row => row.entity)])].filter(name => name !== undefined);
  if (document.activeElement !== picker) {
    fill('entity', names.sort().map(name => new Option(safe(name), name)));
    picker.value = selected?.entity;
  }

  const unit = safe(model.unit), columns = ['Attack rate', `Advice (${unit} a year)`, `Level (${unit})`, 'Attacks'];
  const cell = (figure, column) => {
    const made = element('td', '', figure);
    made.dataset.name = columns[column];
    return made;
  };
  fill('fleet-head', [element('tr', '', ...['Entity', ...columns].map(name => element('th', '', name)))]);
  fill('fleet-rows', entities.slice(0, 10).map(row => element('tr', '',
    element('th', '', link(row.entity), row.in_cluster ? element('span', 'soft', ' in a cluster') : ''),
    ...[`${number(row.intensity / model.long_run_mean, 2)}× normal`, number(row.rate), number(row.level), count(row.attacks)].map(cell))));
}

async function ask() {
  // Built from its parts, because an address that holds a password cannot be fetched.
  const url = new URL('api/state', location.origin + location.pathname);
  if (chosen() !== null) url.searchParams.set('entity', chosen());
  if (byId('search').value) url.searchParams.set('search', byId('search').value);
  try {
    const response = await fetch(url, { cache: 'no-store', signal: AbortSignal.timeout(PATIENCE_MS) });
    return { code: response.status, state: response.ok ? await response.json() : null };
  } catch {
    return {};
  }
}

async function refresh() {
  clearTimeout(timer);
  const turn = ++askedLast;
  const { code, state } = await ask();
  if (turn !== askedLast) return;

  // Asking again with a refused token would bring up the password box every two seconds.
  if (code === 401) return showOutage('Token refused', 'Reload the page, and give the agent’s token as the password.');
  timer = setTimeout(refresh, POLL_MS);
  const fault = code ? `answered with error ${code}` : 'is not answering';
  if (!state) return showOutage('Agent down', `The agent ${fault}. This page keeps trying.`);
  [latest, heardAt] = [state, Date.now()];
  byId('alerts').hidden = byId('feed').hidden = false;
  [showFeed, showTiles, showCharts, showAlerts, showEntities].forEach(show => show(state));
}

// A hidden tab is hardly polled, so what it shows on its return is old until the agent answers.
document.addEventListener('visibilitychange', () => {
  if (document.hidden || !heardAt || Date.now() - heardAt < PATIENCE_MS) return;
  showStanding('Connecting', '', []);
  refresh();
});
addEventListener('hashchange', refresh);
byId('search').addEventListener('input', refresh);
byId('entity').addEventListener('change', ({ target }) => { location.hash = new URLSearchParams({ entity: target.value }); });
refresh();
