package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.jdk.JdkFields;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.Shape;
import dev.serialize.internal.rewrite.Shapes;
import dev.serialize.internal.rewrite.Singleton;
import dev.serialize.internal.rewrite.Sites;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/** Clocks, hashes and random numbers, from the run's seed and model time. */
final class ValueHandler implements ValueHooks.Handler {
  /**
   * A class of the program's counts only if it is rewritten, so that {@code super.hashCode} has a
   * hook.
   */
  private static final ClassValue<Boolean> OVERRIDES_HASH =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          Class<?> parent = type.getSuperclass();
          if (JdkTypes.isJdk(type)) {
            return parent != null
                && !type.isHidden()
                && !type.isArray()
                && JdkFields.of(type.getName().replace('.', '/')).hashesByValue();
          }
          Shape shape = Shapes.ofDefined(type);
          return shape != null
              && (shape.declares("hashCode", "()I") || parent != null && get(parent));
        }
      };

  /** The text by which each overloaded method of a class is sorted. */
  private static final ClassValue<Map<Method, String>> DESCRIPTIONS =
      new ClassValue<>() {
        @Override
        protected Map<Method, String> computeValue(Class<?> type) {
          return new HashMap<>();
        }
      };

  @Override
  public long now(boolean polling) {
    InitHooks.impure = true;
    Run run = Run.current;
    Scheduler scheduler = run.scheduler;
    Task task = run.running.task;
    Site site = run.armed(Op.TIME);
    if (site != Site.NONE) {
      beforeClock(site);
    }
    if (!polling) {
      scheduler.spins.readClock(task);
      run.livelocks.forget();
      scheduler.emit(task, Op.TIME, null, 0, site);
    }
    if (site != Site.NONE) {
      return scheduler.clock.read();
    }
    if (!polling && scheduler.clock.isOutOfPatience() && loadsLocaleData()) {
      scheduler.clock.forgetPolls();
    }
    return scheduler.clock.poll();
  }

  @Override
  public void beforeClock(int site) {
    beforeClock(Sites.get(site));
  }

  private static void beforeClock(Site site) {
    Run run = Run.current;
    run.scheduler.delays.beforeRead(run.task(site), site);
    if (run.scheduler.delays.areMeasured() && run.policy.isSearch) {
      run.scheduler.gaps.add(
          Gap.CLOCK,
          "the program reads the clock, and a search tries only a few of the delays that it could see; 'run' tries more");
    }
  }

  /** The JDK reads the clock for each time zone that it names, but only once in a JVM. */
  private static boolean loadsLocaleData() {
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (frame.getClassName().startsWith("sun.util.")) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void seedHash(Object object, boolean virtual) {
    if (virtual && OVERRIDES_HASH.get(object.getClass())) {
      ValueHooks.hashesByValue = object.getClass();
    } else {
      Run.current.shadows.expose(object);
    }
  }

  @Override
  public Object own(int slot, Object real) {
    InitHooks.impure = true;
    if (slot == Singleton.RANDOM_SEEDS.ordinal() || slot == Singleton.GENERATOR_SEEDS.ordinal()) {
      Run.current.scheduler.gaps.add(Gap.CHANCE);
    }
    return Run.current.singletons.get(slot, real);
  }

  @Override
  public Random random() {
    Run.current.usedOutside();
    return Run.current.random();
  }

  @Override
  public boolean isProgramsOwn(Object object) {
    Shadow shadow = Run.current.shadows.find(object);
    return shadow != null && shadow.usedByProgram;
  }

  @Override
  public void sort(Method[] methods) {
    Arrays.sort(
        methods,
        Comparator.comparing(Method::getName)
            .thenComparing(
                method ->
                    DESCRIPTIONS
                        .get(method.getDeclaringClass())
                        .computeIfAbsent(method, Method::toString)));
  }

  @Override
  public void pin(Object referent) {
    Run.current.collector.pin(referent);
  }

  @Override
  public void keep(Object owner) {
    Run.current.collector.keep(owner);
  }

  @Override
  public void collectGarbage() {
    Run.current.collector.collectAll();
  }
}
