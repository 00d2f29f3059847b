package dev.serialize.internal.memory;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.AccessMode;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Order;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.StaleRead;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lets a read return an older write where Java's memory model allows it.
 *
 * <p>Real memory always holds the newest value. For a stale read the old one is put there just
 * before the program's own instruction, and {@link #settle} puts the newest back just after. So
 * code with no hooks sees the newest value, and its writes are noticed by their values.
 *
 * <p>An access that is not <em>tracked</em> counts as volatile, and ends the histories of its
 * object.
 */
public final class WeakMemory extends HappensBefore implements Listener {
  /** The accesses and calls after which a run goes on with no stale reads, to bound its memory. */
  private static final long OWN_EVENTS = 2_000_000;

  private static final long WEAK_EVENTS = 10_000_000;

  /** So it does after so many threads, since each access may compare what all of them know. */
  private static final int MAX_THREADS = 4096;

  /** The fields or elements of one object that have a history. */
  private static final int MAX_CELLS = 64;

  /**
   * The objects that only one thread has used keep their histories while they are among its latest.
   */
  private static final int MAX_UNSHARED = 256;

  private final Storage storage;
  private final boolean isForAll;
  private final StaleReads reads;
  private final List<Viewer> viewers = new ArrayList<>();

  /**
   * All that happens before a volatile write or a full fence, which no later volatile read misses.
   */
  private final VectorClock totalOrder = new VectorClock();

  private long eventsLeft;
  private long writes;

  /** The cell that the running thread is just using, and the write that still lacks its value. */
  private @Nullable Cell open;

  private Cell.@Nullable Write unfinished;

  public WeakMemory(Rules.Memory memory, Storage storage) {
    this.storage = storage;
    isForAll = memory == Rules.Memory.WEAK;
    reads = new StaleReads(storage, isForAll, totalOrder);
    eventsLeft = isForAll ? WEAK_EVENTS : OWN_EVENTS;
  }

  private boolean isOn() {
    return eventsLeft > 0;
  }

  /** From now on every read sees the newest write. */
  public void turnOff() {
    settle();
    viewers.clear();
    eventsLeft = 0;
  }

  /** Whether the run was too long, or did something else that the model cannot follow. */
  public boolean hasGivenUp() {
    return !isOn();
  }

  /**
   * The stale read that a failure of these threads most likely goes back to; null if there was
   * none.
   */
  public @Nullable StaleRead staleRead(List<Task> culprits) {
    return reads.likeliest(culprits);
  }

  @Override
  public boolean seesAllAccesses() {
    return isOn();
  }

  @Override
  public boolean seesInsideJdk() {
    return isOn();
  }

  @Override
  public boolean needsEveryShadow() {
    return isOn();
  }

  @Override
  protected @Nullable Cells find(Shadow shadow) {
    return (Cells) shadow.memory;
  }

  @Override
  protected Cells of(Shadow shadow) {
    if (shadow.memory == null) {
      shadow.memory = new Cells();
    }
    return (Cells) shadow.memory;
  }

  private Viewer viewer(Task task) {
    while (viewers.size() <= task.id) {
      viewers.add(new Viewer());
    }
    return viewers.get(task.id);
  }

  /**
   * Whether the task's next access is one for {@link #access}. If so, its event is passed over.
   * What a class initializer does comes before every use of the class, and so needs no history.
   */
  public boolean tracks(Task task, Shadow target, Site site) {
    boolean tracks =
        isOn()
            && site.mayBeWeak
            && (isForAll || site.own)
            && task.atomic == 0
            && scheduler.threads.all().size() > 1
            && !of(target).isOutOfSight;
    if (tracks) {
      viewer(task).tracked = site;
    }
    return tracks;
  }

  /**
   * Comes after the switch point of an access and before the instruction. Returns whether {@link
   * #settle} must follow that.
   *
   * @param key what threads synchronize on in the target: the offset, or for an atomic all of it
   * @param base the object that has the field or element
   */
  public boolean access(
      Task task,
      Site site,
      boolean writing,
      Shadow target,
      long key,
      Object base,
      long offset,
      char type) {
    settle();
    Cells cells = of(target);
    if (!isOn() || cells.isOutOfSight) {
      follow(task, writing ? Op.VOLATILE_WRITE : Op.VOLATILE_READ, target, key, site);
      return false;
    }
    eventsLeft--;
    Viewer viewer = viewer(task);
    Cell cell = cellAt(cells, base, offset, type);
    noteUser(task, viewer, cells);
    AccessMode mode = requireNonNull(site.mode);
    if (!writing || site.updates) {
      if (cells.unseen != null) {
        clock(task).join(cells.unseen);
      }
      (mode.acquires() ? clock(task) : viewer.unacquired).join(anywhere);
      Cell.Write seen =
          writing
              ? cell.newest()
              : reads.choose(scheduler, task, viewer, clock(task), site, target, cell);
      learn(
          task, viewer, site, cell, seen, seen == cell.newest() ? cells.find(key) : seen.released);
      if (seen != cell.newest()) {
        open = cell;
        storage.put(base, offset, type, seen.value);
      }
    }
    if (writing) {
      write(task, viewer, site, cells, key, cell);
    }
    viewer.synchronizations += mode == AccessMode.PLAIN ? 0 : 1;
    return open != null;
  }

  private Cell cellAt(Cells cells, Object base, long offset, char type) {
    Object value = storage.get(base, offset, type);
    Cell cell = cells.cellAt(offset);
    if (cell != null && cell.type == type && cell.isSame(cell.newest().value, value)) {
      return cell;
    }
    if (cell != null || cells.count == MAX_CELLS) {
      forget(cells);
    }
    cells.count++;
    cells.first = new Cell(base, offset, type, value, cells.first);
    return cells.first;
  }

  private void noteUser(Task task, Viewer viewer, Cells cells) {
    if (cells.user == null) {
      cells.user = task;
      viewer.unshared.add(cells);
      Cells oldest = viewer.unshared.size() > MAX_UNSHARED ? viewer.unshared.remove() : null;
      if (oldest != null && !oldest.isShared) {
        forget(oldest);
        oldest.user = null;
      }
    }
    cells.isShared |= cells.user != task;
  }

  private void learn(
      Task task,
      Viewer viewer,
      Site site,
      Cell cell,
      Cell.Write seen,
      @Nullable VectorClock released) {
    AccessMode mode = requireNonNull(site.mode);
    VectorClock clock = clock(task);
    if (released != null) {
      (mode.acquires() ? clock : viewer.unacquired).join(released);
    }
    if (mode != AccessMode.PLAIN) {
      seen.noteRead(task, clock);
      seen.isInTotalOrder |= mode == AccessMode.VOLATILE;
    }
    if (seen.thread != null && !seen.happensBefore(clock)) {
      if (viewer.racyWrite == null || seen.number > viewer.racyWrite.number) {
        viewer.racyWrite = seen;
        viewer.racyRead = site;
      }
      if (cell.type == 'L' && seen.value != null && !seen.isFrozen) {
        freeze(task, seen, seen.thread, seen.value);
      }
    }
  }

  /**
   * Even through a race, a thread sees all that an object's final fields lead to as it was built.
   */
  private void freeze(Task reader, Cell.Write seen, Task writer, Object object) {
    List<Shadow> frozen = storage.behindFinalFields(object);
    if (frozen == null) {
      order(writer, clock(reader), Order.RELEASE);
      return;
    }
    seen.isFrozen = true;
    for (Shadow shadow : frozen) {
      Cells cells = find(shadow);
      if (cells != null) {
        forget(cells);
      }
    }
  }

  private void write(Task task, Viewer viewer, Site site, Cells cells, long key, Cell cell) {
    AccessMode mode = requireNonNull(site.mode);
    VectorClock clock = clock(task);
    VectorClock released = cells.find(key);
    cell.newest().released = released == null ? null : released.copy();
    Cell.Write write = new Cell.Write(task, clock.get(task.id), site);
    write.number = ++writes;
    write.time = scheduler.clock.now();
    write.isInTotalOrder = mode == AccessMode.VOLATILE;
    cell.add(write, clock);
    cell.viewOf(task).read = null;
    open = cell;
    unfinished = write;
    if (mode == AccessMode.VOLATILE) {
      // The release below begins a new epoch.
      totalOrder.join(clock);
    }
    if (mode.releases()) {
      everywhere.join(clock);
      order(task, cells.at(key), Order.RELEASE);
    } else if (viewer.fenced != null) {
      cells.at(key).join(viewer.fenced);
    }
  }

  /** Comes after the instruction. */
  public void settle() {
    Cell cell = open;
    if (cell != null && unfinished != null) {
      unfinished.value = storage.get(cell.base, cell.offset, cell.type);
    } else if (cell != null) {
      storage.put(cell.base, cell.offset, cell.type, cell.newest().value);
    }
    open = null;
    unfinished = null;
  }

  /**
   * Makes an object's values the only ones. Whoever reads a reference in it from now on is ordered
   * after its writer, since nothing would tell any more that its final fields need care.
   */
  private void forget(Cells cells) {
    for (Cell cell = cells.first; cell != null; cell = cell.next) {
      Task writer = cell.newest().thread;
      if (cell.type == 'L' && writer != null) {
        order(writer, cells.unseen(), Order.RELEASE);
      }
    }
    cells.first = null;
    cells.count = 0;
  }

  /**
   * The task hands an object to code that has no hooks, and that may or may not keep hold of it.
   */
  public void escape(Task task, Shadow target, boolean forGood) {
    if (isOn()) {
      of(target).isOutOfSight |= forGood;
      untracked(task, target, Order.BOTH);
    }
  }

  private void untracked(Task task, Shadow target, Order order) {
    Cells cells = order.releases() ? of(target) : find(target);
    if (cells != null) {
      forget(cells);
      if (cells.unseen != null || order.releases()) {
        order(task, cells.unseen(), order);
      }
    }
  }

  @Override
  public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    if (!isOn() || task.id == Task.CLOCK || scheduler.threads.all().size() == 1) {
      return;
    }
    Viewer viewer = viewer(task);
    if (viewer.tracked == site && op != Op.STALE) {
      viewer.tracked = null;
      viewer.isInTrackedCall = op == Op.QUERY || op == Op.CALL;
      return;
    } else if (op == Op.STALE
        || (op == Op.ORDER || op == Op.OPAQUE) && !site.effect.synchronizes()) {
      return;
    } else if (op == Op.RETURN && viewer.isInTrackedCall) {
      viewer.isInTrackedCall = false;
      return;
    }
    settle();
    switch (op) {
      case READ, INNER_READ, WRITE, INNER_WRITE -> {
        eventsLeft--;
        untracked(
            task,
            requireNonNull(target),
            op == Op.READ || op == Op.INNER_READ ? Order.ACQUIRE : Order.RELEASE);
      }
      case VOLATILE_READ, VOLATILE_WRITE, QUERY, CALL, RESUME, RETURN -> {
        eventsLeft -= op == Op.RESUME ? 0 : 1;
        untracked(task, requireNonNull(target), Order.ACQUIRE);
        synchronize(task, viewer, op != Op.VOLATILE_READ && op != Op.QUERY);
      }
      case ENTER, EXIT, WAIT, WAKE, START, JOIN, INTERRUPT, PARK, UNPARK, IO, INNER_USE ->
          synchronize(task, viewer, true);
      case BIND, LISTEN, CONNECT, ACCEPT, SEND, RECEIVE, CLOSE, INTEREST, SELECT ->
          synchronize(task, viewer, true);
      case INSPECT, CHECK_INTERRUPT -> viewer.synchronizations += site == Site.NONE ? 0 : 1;
      case SLEEP -> viewer.sleeps++;
      case OPAQUE, ORDER -> fence(task, viewer, site.effect.order());
      default -> {}
    }
    follow(task, op, target, detail, site);
    if (scheduler.processes.isUsed() || scheduler.threads.all().size() > MAX_THREADS) {
      turnOff();
    }
  }

  /** Much code counts on a lock or a compare-and-set to make the writes before it visible. */
  private void synchronize(Task task, Viewer viewer, boolean flushes) {
    viewer.synchronizations++;
    if (flushes) {
      order(task, totalOrder, Order.RELEASE);
    }
  }

  private void fence(Task task, Viewer viewer, Order order) {
    viewer.synchronizations++;
    if (order.acquires()) {
      clock(task).join(viewer.unacquired);
    }
    if (order == Order.BOTH) {
      order(task, totalOrder, Order.BOTH);
    }
    if (order.releases()) {
      viewer.fenced = new VectorClock();
      order(task, viewer.fenced, Order.RELEASE);
    }
  }
}
