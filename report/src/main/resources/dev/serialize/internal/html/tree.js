const POOL = -2;

/**
 * The rows of a run as a tree of calls. A group is a stretch of one thread's rows inside one call.
 * Libraries and a pool's own work begin folded, unless a hint speaks of a row in them.
 */
class Tree {
  constructor(rows, calls) {
    this.rows = rows;
    this.groupOf = [];
    let open = [];
    rows.forEach((row, index) => {
      const path = [];
      for (let call = row.call; call >= 0; call = calls[call].caller) path.push(call);
      path.reverse();
      if (row.call === POOL) path.push(POOL);
      let kept = 0;
      const goesOn = index > 0 && rows[index - 1].thread === row.thread;
      while (goesOn && kept < open.length && open[kept].call === path[kept]) kept++;
      open = open.slice(0, kept);
      for (const call of path.slice(kept)) {
        const known = calls[call] || {name: "the pool's own work"};
        const parent = open[open.length - 1];
        open.push({call, parent, from: index, depth: open.length, name: known.name, place: known.place, isOpen: !!known.own});
      }
      open.forEach(group => {
        group.to = index + 1;
        // The user's code is not hidden by the library that runs it.
        group.isOpen ||= row.evidence === 1 || !group.parent?.isOwnAbove && !calls[group.call]?.own && !!calls[row.call]?.own;
        group.isOwnAbove = !!group.parent?.isOwnAbove || !!calls[group.call]?.own;
      });
      this.groupOf.push(open[open.length - 1]);
    });
    this.layOut();
  }

  /** Lists what can be seen: groups, and the indexes of rows. */
  layOut() {
    this.items = [];
    this.itemOf = new Map();
    for (let index = 0; index < this.rows.length;) {
      const begun = [];
      for (let group = this.groupOf[index]; group?.from === index; group = group.parent) begun.push(group);
      const folded = begun.reverse().find(group => this.items.push(group) && !group.isOpen);
      if (folded) {
        index = folded.to;
      } else {
        this.itemOf.set(index, this.items.push(index) - 1);
        index++;
      }
    }
  }

  toggle(group) {
    group.isOpen = !group.isOpen;
    this.layOut();
  }

  /** Unfolds the calls around a row, and returns its position among the items. */
  reveal(index) {
    if (!this.itemOf.has(index)) {
      for (let group = this.groupOf[index]; group; group = group.parent) group.isOpen = true;
      this.layOut();
    }
    return this.itemOf.get(index);
  }

  /** The next row in a direction that is not folded away; the given one if there is none. */
  neighbour(index, direction) {
    for (let i = index + direction; i >= 0 && i < this.rows.length; i += direction) {
      if (this.itemOf.has(i)) return i;
    }
    return index;
  }

  depthOf(index) {
    return (this.groupOf[index]?.depth ?? -1) + 1;
  }
}
