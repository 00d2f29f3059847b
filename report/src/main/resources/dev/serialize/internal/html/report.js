
// Whatever comes from the run goes into the page through textContent, and so stays text.
const data = JSON.parse(document.getElementById('data').textContent);
const ROW_HEIGHT = 20;
const MAX_TABLE_ROWS = 300;
const CONTEXT_LINES = 7;
const MAX_INDENT = 24;

const run = {
  rows: data.rows.map(([step, time, thread, kind, text, place, evidence, semaphore, permits, call]) => ({
    step, thread, evidence, permits, call, time: data.strings[time], kind: data.strings[kind],
    text: data.strings[text], place: data.places[place], semaphore: data.strings[semaphore],
  })),
  calls: data.calls.map(([caller, name, place, own]) => ({caller, own, name: data.strings[name], place: data.places[place]})),
  spans: [],
  /** By thread: the row that starts it. */
  starts: new Map(),
  name: thread => thread < 0 ? 'clock' : data.threads[thread],
};
const held = new Map();
for (const [kind, thread, object, label, from, to] of data.spans) {
  const span = {kind: data.strings[kind], thread, object: data.strings[object], label: data.strings[label], from, to};
  if (span.kind === 'starts') {
    run.starts.set(thread, from);
    continue;
  }
  if (span.kind === 'holds') {
    const outer = (held.get(thread) || []).filter(other => other.to > from);
    span.depth = outer.some(other => other.depth === 0) ? 1 : 0;
    held.set(thread, [...outer, span]);
  }
  run.spans.push(span);
}

const byId = id => document.getElementById(id);

function add(parent, tag, text = '', className = '') {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.className = className;
  return element;
}

function showSummary() {
  document.title = byId('title').textContent = data.title;
  byId('headline').textContent = data.headline;
  byId('cause').textContent = data.cause && 'Cause: ' + data.cause;
  data.hints.forEach(hint => add(byId('hints'), 'li', hint));
  byId('orders').textContent = data.orders;
  byId('size').textContent = data.size +
      (data.dropped ? `. The first ${data.dropped.toLocaleString('en')} events, and the locks taken in them, are left out.` : '') +
      (data.omitted ? `. ${data.omitted.toLocaleString('en')} rows are left out to keep this page small; the option page-size allows more.` : '');
  byId('printed').hidden = !data.output;
  byId('output').textContent = data.output;
  showProbes(data.probes, byId('probes'));
}

/** Threads and locks on an ellipse, so that a cycle is a ring. */
function showGraph() {
  const svg = byId('graph');
  const nodes = new Map();
  const edges = [];
  const node = (key, text, type) => nodes.get(key) || nodes.set(key, {text, type}).get(key);
  for (const [thread, lock, holder] of data.graph) {
    edges.push([node(thread, run.name(thread), 'thread'), node(lock, lock, 'lock'), 'waits for']);
    if (holder >= 0) edges.push([nodes.get(lock), node(holder, run.name(holder), 'thread'), 'held by']);
  }
  const [rx, ry] = [Math.max(150, 24 * nodes.size), Math.max(70, 16 * nodes.size)];
  const [halfWidth, halfHeight] = [66, 13];
  svg.setAttribute('width', 2 * (rx + halfWidth + 4));
  svg.setAttribute('height', 2 * (ry + halfHeight + 4));
  const draw = (tag, attributes, text = '') => {
    const element = svg.appendChild(document.createElementNS(svg.namespaceURI, tag));
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    element.textContent = text;
  };
  [...nodes.values()].forEach((each, i) => {
    each.x = rx + halfWidth + 4 - rx * Math.cos(2 * Math.PI * i / nodes.size);
    each.y = ry + halfHeight + 4 - ry * Math.sin(2 * Math.PI * i / nodes.size);
  });
  for (const [from, to, verb] of edges) {
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const inset = Math.min((halfWidth + 2) / Math.abs(dx), (halfHeight + 2) / Math.abs(dy));
    const [x, y] = [to.x - dx * inset, to.y - dy * inset];
    const [ux, uy] = [dx, dy].map(d => 4 * d / Math.hypot(dx, dy));
    draw('path', {d: `M${from.x},${from.y}L${x},${y}l${uy - 2 * ux},${-ux - 2 * uy}l${-2 * uy},${2 * ux}L${x},${y}`});
    const along = nodes.size > 2 ? 0.45 : 0.35;
    draw('text', {x: from.x + dx * along, y: from.y + dy * along, class: 'verb'}, verb);
  }
  for (const {x, y, text, type} of nodes.values()) {
    draw('rect', {x: x - halfWidth, y: y - halfHeight, width: 2 * halfWidth, height: 2 * halfHeight,
      rx: type === 'thread' ? halfHeight : 2, class: type});
    draw('text', {x, y}, text.length > 19 ? text.slice(0, 9) + '…' + text.slice(-9) : text);
  }
  byId('waits').hidden = !edges.length;
}

/** Only the rows in view exist, so the length of the run does not matter. */
function showRows() {
  const list = byId('rows');
  const first = Math.max(0, Math.floor(byId('steps').scrollTop / ROW_HEIGHT) - 5);
  const count = Math.ceil(byId('steps').clientHeight / ROW_HEIGHT) + 10;
  list.replaceChildren();
  list.style.height = tree.items.length * ROW_HEIGHT + 'px';
  tree.items.slice(first, first + count).forEach((item, offset) => {
    const line = typeof item === 'number' ? showRow(list, item) : showGroup(list, item);
    line.style.top = (first + offset) * ROW_HEIGHT + 'px';
  });
}

function showRow(list, i) {
  const row = run.rows[i];
  const line = add(list, 'div', '', 'row ' + row.kind);
  line.classList.toggle('current', i === cursor);
  line.classList.toggle('evidence', row.evidence === 1);
  line.classList.toggle('turn', beginsTurn(i) && !tree.groupOf[i]);
  line.addEventListener('click', () => moveTo(i));
  return addCells(line, row, row.step, row.text, tree.depthOf(i), row.place);
}

function showGroup(list, group) {
  const line = add(list, 'div', '', 'call');
  line.classList.toggle('turn', beginsTurn(group.from) && !group.parent);
  line.setAttribute('aria-expanded', group.isOpen);
  line.addEventListener('click', () => {
    tree.toggle(group);
    showRows();
  });
  const text = group.isOpen ? `\u25be ${group.name}` : `\u25b8 ${group.name} (${group.to - group.from})`;
  return addCells(line, run.rows[group.from], '', text, group.depth, group.place);
}

function beginsTurn(i) {
  return i > 0 && run.rows[i - 1].thread !== run.rows[i].thread;
}

function addCells(line, row, step, text, depth, place) {
  line.title = `${run.name(row.thread)}: ${text}`;
  add(line, 'span', step, 'step');
  add(line, 'span', run.name(row.thread), 'who');
  add(line, 'span', text, 'what').style.paddingLeft = Math.min(depth, MAX_INDENT) + 'ch';
  add(line, 'span', place ? place[0] : '', 'where');
  return line;
}

function fill(table, titles, rows, current = -1) {
  table.replaceChildren();
  const head = add(table, 'tr');
  titles.forEach(title => add(head, 'th', title));
  const first = Math.max(0, current - MAX_TABLE_ROWS + 1);
  rows.slice(first, first + MAX_TABLE_ROWS).forEach((cells, i) => {
    const line = add(table, 'tr', '', first + i === current ? 'current' : '');
    cells.forEach(cell => add(line, 'td', cell));
  });
  if (rows.length > MAX_TABLE_ROWS) add(add(table, 'tr'), 'td', `and ${rows.length - MAX_TABLE_ROWS} more`, 'faint');
}

function showState() {
  const latest = new Map();
  const permits = new Map();
  for (let i = 0; i <= cursor; i++) {
    const row = run.rows[i];
    latest.set(row.thread, row);
    if (row.semaphore) permits.set(row.semaphore, row.permits);
  }
  const locks = new Map([...permits.keys()].map(name => [name, []]));
  const spansOf = new Map();
  const file = (map, key, span) => (map.get(key) || map.set(key, []).get(key)).push(span);
  for (const span of run.spans) {
    if (span.from > cursor) break;
    if (span.object && !locks.has(span.object)) locks.set(span.object, []);
    if (span.to > cursor) {
      file(spansOf, span.thread, span);
      if (span.object) file(locks, span.object, span);
    }
  }
  const running = run.rows[cursor].thread;
  const threads = [...data.threads.keys()].filter(thread => timeline.laneOf.has(thread) || run.starts.has(thread));
  fill(byId('threads'), ['thread', 'state', 'holds', 'line'], threads.map(thread => {
    const row = latest.get(thread);
    const spans = spansOf.get(thread) || [];
    const wait = spans.find(span => span.kind !== 'holds');
    const state = wait ? wait.label
        : !row && run.starts.get(thread) > cursor ? 'not started'
        : !row && data.dropped ? 'not known'
        : row?.kind === 'ended' ? 'ended'
        : thread === running && row.kind === 'did' ? 'runs' : 'can run';
    const holds = spans.filter(span => span.kind === 'holds').map(span => span.object);
    return [run.name(thread), state, holds.join(', '), row?.place ? row.place[0] : ''];
  }), threads.indexOf(running));
  const inUseFirst = [...locks].sort((a, b) => Math.sign(b[1].length) - Math.sign(a[1].length));
  fill(byId('locks'), ['object', 'owner or permits', 'entry set', 'wait set'], inUseFirst.map(([name, spans]) => {
    const those = kind => spans.filter(span => span.kind === kind).map(span => run.name(span.thread)).join(', ');
    return [name, permits.has(name) ? 'permits: ' + permits.get(name) : those('holds') || '-', those('blocked'), those('waits')];
  }));
}

function showSource() {
  const [label, file, line] = run.rows[cursor].place || [''];
  const lines = data.files[file] || {};
  const pane = byId('source');
  byId('place').textContent = label;
  pane.replaceChildren();
  for (let i = line - CONTEXT_LINES; i <= line + CONTEXT_LINES; i++) {
    if (i in lines) add(pane, 'div', `${String(i).padStart(4)}  ${lines[i]}`, i === line ? 'current' : '');
  }
  if (!pane.firstChild) add(pane, 'div', label ? 'The source file was not found.' : 'This step has no line in the program.', 'faint');
}

function moveTo(index) {
  cursor = Math.max(0, Math.min(run.rows.length - 1, index));
  const steps = byId('steps');
  const top = tree.reveal(cursor) * ROW_HEIGHT;
  byId('rows').style.height = tree.items.length * ROW_HEIGHT + 'px';
  steps.scrollTop = Math.max(Math.min(steps.scrollTop, top), top + ROW_HEIGHT - steps.clientHeight);
  byId('slider').value = cursor;
  byId('position').textContent = `step ${run.rows[cursor].step}, time ${run.rows[cursor].time}`;
  timeline.show(cursor);
  showRows();
  showState();
  showSource();
}

function moveToSwitch(direction) {
  let i = cursor;
  while (run.rows[i]?.thread === run.rows[cursor].thread) i += direction;
  moveTo(i);
}

/** To the next step that a hint speaks of, going round at the end. */
function moveToEvidence() {
  const later = run.rows.findIndex((row, i) => row.evidence && i > cursor);
  moveTo(later >= 0 ? later : run.rows.findIndex(row => row.evidence));
}

function listen() {
  const actions = [
    ['first', ['Home'], () => moveTo(0)],
    ['last', ['End'], () => moveTo(Infinity)],
    ['previous', ['ArrowLeft', 'ArrowUp', 'k'], () => moveTo(tree.neighbour(cursor, -1))],
    ['next', ['ArrowRight', 'ArrowDown', 'j'], () => moveTo(tree.neighbour(cursor, 1))],
    ['previous-switch', ['p'], () => moveToSwitch(-1)],
    ['next-switch', ['n'], () => moveToSwitch(1)],
    ['next-hint', ['h'], moveToEvidence],
    ['zoom-in', ['+', '='], () => timeline.zoom(1 / 3)],
    ['zoom-out', ['-'], () => timeline.zoom(3)],
  ];
  actions.forEach(([id, , action]) => byId(id).addEventListener('click', action));
  addEventListener('keydown', event => {
    const found = actions.find(([, keys]) => keys.includes(event.key));
    if (found && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      found[2]();
    }
  });
  byId('next-hint').hidden = !run.rows.some(row => row.evidence);
  byId('slider').max = run.rows.length - 1;
  byId('slider').addEventListener('input', event => moveTo(Number(event.target.value)));
  byId('steps').addEventListener('scroll', showRows);
}

let cursor = 0;
const timeline = new Timeline(byId('lanes'), byId('timeline'), run, moveTo);
const tree = new Tree(run.rows, run.calls);
showSummary();
showGraph();
listen();
moveTo(Infinity);
