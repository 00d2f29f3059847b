'use strict';

/** A lane for each thread, on a canvas that draws only what is in view. */
class Timeline {
  static LANE = 44;
  static LABELS = 130;
  static MAX_HEIGHT = 290;
  static MAX_CELL = 90;

  constructor(box, canvas, run, onPick) {
    Object.assign(this, {box, canvas, run, cursor: 0, from: 0});
    this.lanes = [...new Set(run.rows.map(row => row.thread))].sort((a, b) => a - b);
    this.laneOf = new Map(this.lanes.map((thread, lane) => [thread, lane]));
    this.count = run.rows.length <= 1000 ? run.rows.length : 200;
    this.height = Math.min(this.lanes.length * Timeline.LANE, Timeline.MAX_HEIGHT);
    box.style.height = this.height + 2 + 'px';
    box.appendChild(document.createElement('div')).style.height =
        this.lanes.length * Timeline.LANE - this.height + 'px';
    box.addEventListener('scroll', () => this.draw());
    addEventListener('resize', () => this.draw());
    canvas.addEventListener('click', event => {
      const x = event.clientX - canvas.getBoundingClientRect().left - Timeline.LABELS;
      if (x >= 0) onPick(this.from + Math.floor(x / this.cell));
    });
  }

  zoom(factor) {
    this.count = Math.min(this.run.rows.length, Math.max(8, Math.round(this.count * factor)));
    this.from = this.cursor - (this.count >> 1);
    this.show(this.cursor);
  }

  show(cursor) {
    this.cursor = cursor;
    if (cursor < this.from || cursor >= this.from + this.count) {
      this.from = cursor - (this.count >> 1);
    }
    this.from = Math.max(0, Math.min(this.from, this.run.rows.length - this.count));
    const top = this.laneOf.get(this.run.rows[cursor].thread) * Timeline.LANE;
    this.box.scrollTop = Math.max(Math.min(this.box.scrollTop, top), top + Timeline.LANE - this.height);
    this.draw();
  }

  draw() {
    const width = this.box.clientWidth;
    this.canvas.style.width = width + 'px';
    this.canvas.style.height = this.height + 'px';
    this.canvas.width = width * devicePixelRatio;
    this.canvas.height = this.height * devicePixelRatio;
    this.cell = Math.min(Timeline.MAX_CELL, (width - Timeline.LABELS - 8) / this.count);
    const style = getComputedStyle(this.box);
    this.colors = {};
    for (const name of ['text', 'line', 'cursor', 'runs', 'holds', 'blocked', 'waits', 'preempted']) {
      this.colors[name] = style.getPropertyValue('--' + name);
    }
    this.pen = this.canvas.getContext('2d');
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.textBaseline = 'middle';
    this.bar('cursor', this.cursor, this.cursor + 1, 0, this.height, 3);
    this.pen.font = '12px system-ui, sans-serif';
    for (const thread of this.lanes) {
      const y = this.top(thread);
      if (y === null) continue;
      this.pen.fillStyle = this.colors.line;
      this.pen.fillRect(0, y + Timeline.LANE - 1, width, 1);
      this.label(this.run.name(thread), 8, y + Timeline.LANE / 2, Timeline.LABELS - 14);
    }
    this.pen.font = '10px system-ui, sans-serif';
    this.drawSpans();
    this.drawRows();
  }

  /** Where a thread's lane begins, or null if it is out of view. */
  top(thread) {
    const y = this.laneOf.get(thread) * Timeline.LANE - this.box.scrollTop;
    return y > -Timeline.LANE && y < this.height ? y : null;
  }

  drawSpans() {
    for (const span of this.run.spans) {
      const y = this.top(span.thread);
      if (y === null || span.to <= this.from || span.from >= this.from + this.count) continue;
      const holds = span.kind === 'holds';
      const offset = holds ? 18 + 12 * Math.min(span.depth, 1) : 4;
      // A lock is still held during the step that releases it.
      const [x, width] = this.bar(span.kind, span.from + 0.5, span.to + (holds ? 0.5 : 0), y + offset, holds ? 11 : 12);
      if (width > 30) this.label(span.label, x + 4, y + offset + 6, width - 6);
    }
  }

  drawRows() {
    const rows = this.run.rows;
    const stride = Math.max(1, Math.floor(0.25 / this.cell));
    for (let i = this.from; i < this.from + this.count; i += stride) {
      const y = this.top(rows[i].thread);
      if (y === null) continue;
      const gap = this.cell > 6 ? 1 / this.cell : 0;
      const stops = rows[i].kind !== 'did' && rows[i].kind !== 'ended';
      this.bar(rows[i].kind === 'preempted' ? 'preempted' : 'runs', i, i + (stops ? 0.5 : 1) - gap, y + 4, 12);
    }
  }

  bar(color, from, to, y, height, least = 1) {
    const left = Math.max(from, this.from) - this.from;
    const right = Math.min(to, this.from + this.count) - this.from;
    const x = Timeline.LABELS + left * this.cell;
    const width = Math.max(least, (right - left) * this.cell);
    this.pen.fillStyle = this.colors[color];
    this.pen.fillRect(x, y, width, height);
    return [x, width];
  }

  label(text, x, y, width) {
    let shown = text;
    for (let kept = text.length - 2; kept > 0 && this.pen.measureText(shown).width > width; kept -= 2) {
      shown = text.slice(0, kept >> 1) + '…' + text.slice(text.length - (kept + 1 >> 1));
    }
    this.pen.fillStyle = this.colors.text;
    this.pen.fillText(shown, x, y);
  }
}
