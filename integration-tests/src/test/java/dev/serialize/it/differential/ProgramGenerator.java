package dev.serialize.it.differential;

import static dev.serialize.it.differential.Statement.FLAGS;
import static dev.serialize.it.differential.Statement.OBJECTS;

import dev.serialize.it.differential.Library.Shared;
import dev.serialize.it.differential.Program.Declaration;
import dev.serialize.it.differential.Program.Theme;
import dev.serialize.it.differential.Program.Worker;
import dev.serialize.it.differential.Statement.Act;
import dev.serialize.it.differential.Statement.Action;
import dev.serialize.it.differential.Statement.Locked;
import dev.serialize.it.differential.Statement.Synchronized;
import dev.serialize.it.differential.Statement.Timeout;
import dev.serialize.it.differential.Statement.Unless;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws a program from a seed, small enough for a search to complete in a moment. */
final class ProgramGenerator {
  private static final List<Theme> MIXABLE =
      List.of(
          Theme.MONITORS,
          Theme.INTERRUPTS,
          Theme.JOINS,
          Theme.PARKING,
          Theme.CLOCK,
          Theme.INITIALIZERS,
          Theme.LOCKS,
          Theme.SYNCHRONIZERS,
          Theme.COLLECTIONS);

  private static final List<Theme> BLOCKING = List.of(Theme.MONITORS, Theme.JOINS, Theme.PARKING);

  private final long seed;
  private final boolean allowsVirtual;
  private final SplittableRandom random;
  private final Theme theme;
  private final int threads;

  /** One of each group of the library, so that the threads meet on it. */
  private final List<Shared> shared;

  private final List<Declaration.Kind> kinds = new ArrayList<>();

  /** The classes that have no initializer and no static members. */
  private final Set<Integer> bare = new HashSet<>();

  /** The thread whose statements are being drawn. */
  private int self;

  private boolean virtual;

  ProgramGenerator(long seed, boolean allowsVirtual) {
    this.seed = seed;
    this.allowsVirtual = allowsVirtual;
    random = new SplittableRandom(seed);
    int themes = Theme.MEMORY.ordinal();
    theme =
        Math.floorMod(seed, 2 * themes) == 2 * themes - 1
            ? Theme.MEMORY
            : Theme.values()[Math.floorMod(seed, themes)];
    threads = theme != Theme.STATES && theme != Theme.EXECUTORS && oneIn(3) ? 3 : 2;
    shared = Library.ALL.stream().map(this::pick).toList();
  }

  Program generate() {
    List<Theme> themes =
        theme == Theme.MIXED ? List.of(pick(MIXABLE), pick(MIXABLE)) : List.of(theme);
    List<Declaration> types = themes.contains(Theme.INITIALIZERS) ? types() : List.of();
    boolean someVirtual = oneIn(3);
    List<Worker> workers = new ArrayList<>();
    for (self = 0; self < threads; self++) {
      virtual = someVirtual && !oneIn(3);
      int most = threads == 3 || theme == Theme.EXECUTORS ? 2 : 3;
      List<Statement> body =
          theme == Theme.STATES ? watchedOrWatching() : some(most, () -> statement(pick(themes)));
      workers.add(new Worker(virtual && allowsVirtual, body));
    }
    // To wait, join or park has no value, so the order of the ends must tell what it did.
    if (BLOCKING.contains(theme) && oneIn(2)) {
      workers.replaceAll(ProgramGenerator::withTicket);
    }
    return new Program(seed, theme, workers, types);
  }

  private static Worker withTicket(Worker worker) {
    List<Statement> body = new ArrayList<>(worker.body());
    body.add(new Act(Action.INCREMENT, 0));
    return new Worker(worker.virtual(), body);
  }

  private Statement statement(Theme about) {
    return switch (about) {
      case MONITORS -> oneIn(5) ? data() : block(oneIn(4) ? 1 : 0, this::data);
      case INTERRUPTS ->
          oneIn(3) ? interruption() : block(0, () -> new Act(Action.INTERRUPT, other()));
      case JOINS -> oneIn(3) ? block(OBJECTS + anyThread(), this::joining) : joining();
      case PARKING -> parking();
      case CLOCK -> timing();
      case INITIALIZERS -> oneIn(6) ? data() : oneIn(6) ? holding(0, use(self)) : use(self);
      case LOCKS -> oneIn(2) ? locked() : calling(Library.LOCKS);
      case SYNCHRONIZERS -> calling(Library.SYNCHRONIZERS);
      case EXECUTORS -> calling(Library.EXECUTORS);
      case COLLECTIONS -> calling(Library.COLLECTIONS);
      case MEMORY -> oneIn(6) ? holding(0, access()) : oneIn(6) ? data() : access();
      case STATES, MIXED -> throw new IllegalArgumentException(about.name());
    };
  }

  /** A synchronized block that waits, notifies, nests another, or does what the theme does. */
  private Statement block(int monitor, Supplier<Statement> filling) {
    return new Synchronized(
        monitor,
        some(
            2,
            () ->
                switch (random.nextInt(12)) {
                  case 0, 1 -> waiting(monitor);
                  case 2 -> new Unless(random.nextInt(FLAGS), List.of(waiting(monitor)));
                  case 3, 4 -> new Act(Action.NOTIFY, monitor);
                  case 5 -> new Act(Action.NOTIFY_ALL, monitor);
                  case 6 ->
                      holding(random.nextInt(OBJECTS), oneIn(2) ? waiting(monitor) : filling.get());
                  default -> filling.get();
                }));
  }

  private static Statement holding(int monitor, Statement statement) {
    return new Synchronized(monitor, List.of(statement));
  }

  private Statement waiting(int monitor) {
    return new Act(Action.WAIT, monitor, timeout());
  }

  private Statement data() {
    return switch (random.nextInt(6)) {
      case 0, 1 -> new Act(Action.SET_FLAG, random.nextInt(FLAGS));
      case 2, 3 -> new Act(Action.READ_FLAG, random.nextInt(FLAGS));
      case 4 -> new Act(Action.INCREMENT, 0);
      default -> new Act(Action.COMPARE_AND_SET, 0);
    };
  }

  private Statement interruption() {
    return switch (random.nextInt(6)) {
      case 0, 1 -> new Act(Action.INTERRUPT, oneIn(5) ? self : other());
      case 2 -> new Act(Action.IS_INTERRUPTED, anyThread());
      case 3, 4 -> new Act(Action.CLEAR_INTERRUPT, 0);
      default -> sleeping();
    };
  }

  private Statement joining() {
    return switch (random.nextInt(8)) {
      case 0, 1, 2 -> new Act(Action.JOIN, other(), oneIn(2) ? Timeout.SHORT : timeout());
      case 3 -> new Act(Action.IS_ALIVE, other());
      case 4 -> new Act(Action.INTERRUPT, other());
      case 5 -> sleeping();
      default -> data();
    };
  }

  private Statement parking() {
    return switch (random.nextInt(10)) {
      case 0, 1, 2 -> park();
      case 3 -> new Unless(random.nextInt(FLAGS), List.of(park()));
      case 4, 5, 6 -> new Act(Action.UNPARK, oneIn(5) ? self : other());
      case 7 -> interruption();
      default -> data();
    };
  }

  private Statement park() {
    if (!oneIn(3)) {
      return new Act(Action.PARK, 0, timeout());
    }
    // On a virtual thread the JDK's own subtraction from the earliest deadline overflows.
    Timeout earliest = virtual ? Timeout.PAST : Timeout.LONG_AGO;
    return new Act(
        Action.PARK_UNTIL,
        0,
        pick(List.of(Timeout.SHORT, Timeout.ENDLESS, Timeout.PAST, earliest)));
  }

  private Statement sleeping() {
    return new Act(Action.SLEEP, 0, oneIn(4) ? Timeout.ENDLESS : Timeout.SHORT);
  }

  private Statement timing() {
    return switch (random.nextInt(10)) {
      case 0, 1, 2, 3, 4 -> new Act(Action.READ_CLOCK, 0);
      case 5 -> new Act(Action.SLEEP, 0, Timeout.SHORT);
      case 6 -> holding(0, new Act(Action.WAIT, 0, Timeout.SHORT));
      default -> data();
    };
  }

  /**
   * One thread looks at the state of the other, and only then wakes it: a JVM may show the old
   * state of a thread that has been woken for any length of time.
   */
  private List<Statement> watchedOrWatching() {
    if (self == 0) {
      return List.of(new Act(Action.GET_STATE, 1), new Act(Action.INTERRUPT, 1));
    }
    Statement blocking =
        switch (random.nextInt(5)) {
          case 0 -> holding(0, waiting(0));
          case 1 -> new Act(Action.JOIN, 0, timeout());
          case 2 -> new Act(Action.PARK, 0, timeout());
          case 3 -> new Act(Action.PARK_UNTIL, 0, Timeout.ENDLESS);
          default -> new Act(Action.SLEEP, 0, oneIn(2) ? Timeout.ENDLESS : Timeout.SHORT);
        };
    return List.of(blocking, new Act(Action.CLEAR_INTERRUPT, 0));
  }

  private List<Declaration> types() {
    int count = 2 + random.nextInt(2);
    for (int i = 0; i < count; i++) {
      kinds.add(
          !oneIn(4)
              ? Declaration.Kind.CLASS
              : oneIn(3) ? Declaration.Kind.INTERFACE : Declaration.Kind.INTERFACE_WITH_DEFAULT);
      if (i > 0 && kinds.get(i) == Declaration.Kind.CLASS && oneIn(3)) {
        bare.add(i);
      }
    }
    return IntStream.range(0, count).mapToObj(this::type).toList();
  }

  private Declaration type(int index) {
    boolean isClass = kinds.get(index) == Declaration.Kind.CLASS;
    List<Integer> parents = new ArrayList<>();
    boolean hasSuperclass = false;
    for (int earlier = index - 1; earlier >= 0; earlier--) {
      if (oneIn(3)) {
        continue;
      }
      if (kinds.get(earlier) != Declaration.Kind.CLASS) {
        parents.add(earlier);
      } else if (isClass && !hasSuperclass) {
        parents.add(0, earlier);
        hasSuperclass = true;
      }
    }
    List<Statement> initializer = new ArrayList<>();
    if (!bare.contains(index) && !(isClass && oneIn(6))) {
      initializer.addAll(
          some(2, () -> oneIn(2) ? use(index + 1) : oneIn(4) ? holding(0, data()) : data()));
      if (oneIn(5)) {
        initializer.add(new Act(Action.THROW, 0));
      }
    }
    return new Declaration(kinds.get(index), parents, initializer);
  }

  /** Cycles need threads that begin with different classes, and classes that use their heirs. */
  private Statement use(int likeliest) {
    int type = oneIn(3) ? random.nextInt(kinds.size()) : likeliest % kinds.size();
    if (bare.contains(type)) {
      return new Act(Action.NEW, type);
    }
    Action action = pick(List.of(Action.NEW, Action.READ_STATIC, Action.CALL_STATIC));
    return new Act(
        action == Action.NEW && kinds.get(type) != Declaration.Kind.CLASS
            ? Action.READ_STATIC
            : action,
        type);
  }

  private Statement access() {
    return Library.call(
        pick(Library.ACCESSES).replace("@", String.valueOf(random.nextInt(2))), self);
  }

  private Statement locked() {
    Shared lock = sharedOf(Library.LOCKS);
    String name = lock.name();
    Supplier<Statement> other = () -> oneIn(2) ? data() : calling(Library.LOCKS);
    return switch (lock.type()) {
      case "ReentrantLock" ->
          new Locked(
              name,
              some(
                  2,
                  () ->
                      oneIn(3)
                          ? other.get()
                          : Library.call(pick(Library.CONDITION_CALLS).replace("@", name), self)));
      case "StampedLock" ->
          new Locked(name + (oneIn(2) ? ".asReadLock()" : ".asWriteLock()"), some(2, other));
      default -> new Locked(name + (oneIn(2) ? ".readLock()" : ".writeLock()"), some(2, other));
    };
  }

  private Statement calling(List<Shared> group) {
    return switch (random.nextInt(12)) {
      case 0 -> new Act(Action.INTERRUPT, other());
      case 1 -> data();
      default -> Library.call(pick(sharedOf(group).calls()), self);
    };
  }

  private Shared sharedOf(List<Shared> group) {
    return shared.get(Library.ALL.indexOf(group));
  }

  private Timeout timeout() {
    return oneIn(3) ? Timeout.SHORT : oneIn(6) ? Timeout.ENDLESS : Timeout.NONE;
  }

  private int anyThread() {
    return random.nextInt(threads);
  }

  private int other() {
    return (self + 1 + random.nextInt(threads - 1)) % threads;
  }

  /** From one to {@code most} statements, and more often many than few. */
  private List<Statement> some(int most, Supplier<Statement> statements) {
    int count = 1 + Math.max(random.nextInt(most), random.nextInt(most));
    return Stream.generate(statements).limit(count).toList();
  }

  private boolean oneIn(int count) {
    return random.nextInt(count) == 0;
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
