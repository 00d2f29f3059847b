package dev.serialize.it.differential;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;

/**
 * A main class that runs programs on a plain JVM, with random delays, and prints their outcomes.
 * Arguments: the folder of the classes, the trials for each program, and the seeds.
 *
 * <p>Thread states tell when to go on to the next trial, but they can be stale, and a wait for a
 * class initializer shows as runnable. So no log is read until all trials are over and all is
 * quiet: a trial that only seemed to hang has ended by then.
 */
public final class Stress {
  /** One trial in so many may hang before a program is left, since its threads stay for good. */
  private static final int HANG_SHARE = 3;

  private static final long SILENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);
  private static final long LOOK_NANOS = TimeUnit.MICROSECONDS.toNanos(300);

  /** Counted in short sleeps, so that a pause of the whole JVM does not pass for quiet. */
  private static final int QUIET_SLEEPS = 50;

  private static final Method NATIVE_YIELD = nativeYield();

  private record Trial(long seed, Queue<String> entries) {}

  private Stress() {}

  public static void main(String[] arguments) throws Exception {
    int count = Integer.parseInt(arguments[1]);
    List<Trial> trials = new ArrayList<>();
    for (String seed : Arrays.asList(arguments).subList(2, arguments.length)) {
      Program program = Program.of(Long.parseLong(seed), Runtime.version().feature());
      Map<String, byte[]> classes = read(Path.of(arguments[0]), program.name());
      for (int i = 0, hung = 0; i < count && hung * HANG_SHARE < count; i++) {
        Trial trial = new Trial(program.seed(), new ConcurrentLinkedQueue<>());
        trials.add(trial);
        hung += play(program, new FreshLoader(classes).load(program.name()), trial) ? 0 : 1;
      }
    }
    awaitQuiet(trials);
    trials.stream()
        .map(trial -> Evidence.line(trial.seed, Evidence.PLAIN, Outcome.of(trial.entries.stream())))
        .distinct()
        .forEach(System.out::println);
    System.out.flush();
    Runtime.getRuntime().halt(0);
  }

  /** Returns whether the trial was seen to end. */
  private static boolean play(Program program, Class<?> type, Trial trial) throws Exception {
    Thread[] workers = (Thread[]) type.getField("threads").get(null);
    BiConsumer<String, Object> log = (who, what) -> trial.entries.add(Printer.entry(who, what));
    Runnable delay = delays(program.isTimed());
    Thread watcher = Thread.currentThread();
    Thread main =
        new Thread(
            () -> {
              try {
                type.getMethod("play", BiConsumer.class, Runnable.class).invoke(null, log, delay);
              } catch (InvocationTargetException e) {
                log.accept(Outcome.MAIN, e.getCause());
              } catch (ReflectiveOperationException e) {
                throw new LinkageError(type.getName(), e);
              }
              LockSupport.unpark(watcher);
            });
    main.start();
    int entries = 0;
    long heard = System.nanoTime();
    for (int still = 0; still < 2 && System.nanoTime() - heard < SILENCE_NANOS; ) {
      LockSupport.parkNanos(LOOK_NANOS);
      if (!main.isAlive() || trial.entries.contains(Outcome.MAIN + " " + Outcome.END)) {
        return true;
      }
      still = isStill(main) && Arrays.stream(workers).allMatch(Stress::isStill) ? still + 1 : 0;
      if (trial.entries.size() > entries) {
        entries = trial.entries.size();
        heard = System.nanoTime();
        still = 0;
      }
    }
    return false;
  }

  private static boolean isStill(Thread thread) {
    Thread.State state = thread.getState();
    return state != Thread.State.RUNNABLE && state != Thread.State.TIMED_WAITING;
  }

  /**
   * Delays for one trial. They only yield, since to sleep or park would use up an interrupt or a
   * permit, and would show in the thread's state.
   */
  private static Runnable delays(boolean timed) {
    int rarity = 2 + ThreadLocalRandom.current().nextInt(4);
    // Long enough for a timeout to pass, or else for another thread to start and do all its work.
    long longest = timed && ThreadLocalRandom.current().nextBoolean() ? 1300 : 600;
    return () -> {
      ThreadLocalRandom random = ThreadLocalRandom.current();
      if (random.nextInt(rarity) == 0) {
        long micros = random.nextInt(5) == 0 ? longest : 1L << random.nextInt(8);
        long end = System.nanoTime() + 1000 * micros;
        do {
          yieldProcessor();
        } while (System.nanoTime() - end < 0);
      }
    };
  }

  private static void yieldProcessor() {
    try {
      NATIVE_YIELD.invoke(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot yield", e);
    }
  }

  /** A virtual thread's own yield wakes another carrier each time, until thousands are spinning. */
  private static Method nativeYield() {
    try {
      Method method =
          Thread.class.getDeclaredMethod(Runtime.version().feature() < 19 ? "yield" : "yield0");
      method.setAccessible(true);
      return method;
    } catch (NoSuchMethodException e) {
      throw new LinkageError("this JDK yields in another way", e);
    }
  }

  private static void awaitQuiet(List<Trial> trials) throws InterruptedException {
    long before = -1;
    for (int quiet = 0; quiet < QUIET_SLEEPS; quiet++) {
      Thread.sleep(20);
      long now = trials.stream().mapToLong(trial -> trial.entries.size()).sum();
      if (now != before) {
        before = now;
        quiet = 0;
      }
    }
  }

  private static Map<String, byte[]> read(Path folder, String name) throws IOException {
    Map<String, byte[]> classes = new HashMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, name + "{,$*}.class")) {
      for (Path file : files) {
        classes.put(file.getFileName().toString().replace(".class", ""), Files.readAllBytes(file));
      }
    }
    return classes;
  }

  /** Gives a trial its own statics. It takes no lock while the trial runs. */
  private static final class FreshLoader extends ClassLoader {
    static {
      registerAsParallelCapable();
    }

    private final Map<String, byte[]> classes;

    FreshLoader(Map<String, byte[]> classes) {
      super(null);
      this.classes = classes;
    }

    Class<?> load(String main) throws ClassNotFoundException {
      for (String name : classes.keySet()) {
        loadClass(name);
      }
      return loadClass(main);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      byte[] bytes = classes.get(name);
      if (bytes == null) {
        return Class.forName(name, false, null);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
    }
  }
}
