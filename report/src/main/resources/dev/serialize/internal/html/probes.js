
/** One plot for each probe of a simulation: its value over model time. */
function showProbes(probes, parent) {
  const WIDTH = 520, HEIGHT = 110, LEFT = 60, BOTTOM = 18, TOP = 6;
  const draw = (owner, tag, attributes, text = '') => {
    const element = owner.appendChild(document.createElementNS(document.querySelector('svg').namespaceURI, tag));
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    element.textContent = text;
    return element;
  };
  const label = number => String(Number(number.toPrecision(4)));
  for (const {name, samples} of probes.filter(probe => probe.samples.length)) {
    const [start, end] = [samples[0][0], samples[samples.length - 1][0]];
    const values = samples.map(sample => sample[1]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const x = time => LEFT + (WIDTH - LEFT - 4) * (time - start) / (end - start || 1);
    const y = value => HEIGHT - BOTTOM - (HEIGHT - BOTTOM - TOP) * (value - low) / (high - low || 1);
    const figure = parent.appendChild(document.createElement('figure'));
    figure.appendChild(document.createElement('figcaption')).textContent = name;
    const svg = draw(figure, 'svg', {width: WIDTH, height: HEIGHT, role: 'img', 'aria-label': name});
    draw(svg, 'path', {d: `M${LEFT},${TOP}V${y(low)}H${WIDTH - 4}`, class: 'axis'});
    draw(svg, 'polyline', {points: samples.map(([time, value]) => `${x(time)},${y(value)}`).join(' ')});
    draw(svg, 'text', {x: LEFT - 5, y: y(high) + 5, 'text-anchor': 'end'}, label(high));
    draw(svg, 'text', {x: LEFT - 5, y: y(low), 'text-anchor': 'end'}, high === low ? '' : label(low));
    draw(svg, 'text', {x: LEFT, y: HEIGHT - 3}, Math.round(start * 1000) / 1000 + ' s');
    draw(svg, 'text', {x: WIDTH - 4, y: HEIGHT - 3, 'text-anchor': 'end'}, label(end) + ' s');
    parent.hidden = false;
  }
}
