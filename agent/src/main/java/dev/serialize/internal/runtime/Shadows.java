package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.ClassHashes;
import dev.serialize.internal.bridge.Headers;
import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.Tools;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the shadow of an object, and deals out identity hashes.
 *
 * <p>The hash that the program sees depends on the seed, the object's class, and how many of that
 * class were hashed before it, so neither the JDK's once-only work nor a listener can shift it. To
 * file an object that has no hash yet, we give it a private one, and replace that if the program
 * asks.
 */
final class Shadows {
  /** The size above which shadows that nobody needs are dropped. */
  private static final int SWEEP_SIZE = 1 << 16;

  private static final class Counter {
    final long name;
    final boolean seeded;
    final boolean singleton;
    int run;
    int count;

    Counter(Class<?> type) {
      String text = type.getName();
      int lambda = text.indexOf("$$Lambda");
      name = (lambda < 0 ? text : text.substring(0, lambda)).hashCode();
      // An instance of the JDK's may be a constant, which keeps its first run's hash.
      seeded =
          type.getClassLoader() != null
              || type == Object.class
              || type == Thread.class
              || type.isArray();
      singleton = lambda >= 0 && type.getDeclaredFields().length == 0;
    }
  }

  private static final ClassValue<Counter> COUNTERS =
      new ClassValue<>() {
        @Override
        protected Counter computeValue(Class<?> type) {
          return new Counter(type);
        }
      };

  private static int privateHashes;

  private final Run run;
  private @Nullable Shadow[] table = new Shadow[32];
  private int size;

  Shadows(Run run) {
    this.run = run;
  }

  @Nullable Shadow find(Object object) {
    int hash = hashOf(object);
    return hash == 0 ? null : find(object, hash);
  }

  Shadow of(Object object) {
    int hash = hashOf(object);
    Shadow shadow = hash == 0 ? null : find(object, hash);
    return shadow != null ? shadow : create(object, hash);
  }

  private static int hashOf(Object object) {
    int hash = Headers.peek(object);
    return hash == Headers.DISPLACED ? System.identityHashCode(object) : hash;
  }

  private @Nullable Shadow find(Object object, int hash) {
    int mask = table.length - 1;
    for (int i = hash & mask; ; i = i + 1 & mask) {
      Shadow shadow = table[i];
      if (shadow == null || shadow.object == object) {
        return shadow;
      }
    }
  }

  private Shadow create(Object object, int hash) {
    Shadow shadow = new Shadow(object);
    ClassHashes.fix(object);
    if (hash == 0 && !ValueHooks.seedLasting(object)) {
      int made = ValueHooks.PRIVATE_HASH | ++privateHashes * 0x9e3779b9 >>> 8;
      shadow.hashIsPrivate = Headers.replace(object, 0, made);
    }
    shadow.hash = Headers.peek(object) > 0 ? Headers.peek(object) : System.identityHashCode(object);
    if (object instanceof Class<?> type) {
      shadow.lineage = type.getName().hashCode();
    }
    file(shadow);
    return shadow;
  }

  private void file(Shadow shadow) {
    if (2 * size >= table.length) {
      rebuild();
    }
    insert(shadow);
  }

  private void insert(Shadow shadow) {
    int mask = table.length - 1;
    int i = shadow.hash & mask;
    while (table[i] != null && table[i] != shadow) {
      i = i + 1 & mask;
    }
    size += table[i] == null ? 1 : 0;
    table[i] = shadow;
  }

  private void rebuild() {
    boolean sweep =
        size >= SWEEP_SIZE && run.listeners.stream().noneMatch(Listener::needsEveryShadow);
    Set<Shadow> inUse = new HashSet<>();
    for (Task task : sweep ? run.scheduler.threads.all() : List.<Task>of()) {
      inUse.add(task.target);
      inUse.add(task.openCall());
    }
    List<Shadow> kept = new ArrayList<>(size);
    for (Shadow shadow : table) {
      if (shadow == null || shadow.object == null) {
        continue;
      }
      if (!sweep
          || !shadow.isDispensable()
          || shadow.mentions > 0
          || shadow.whole != null
          || inUse.contains(shadow)) {
        kept.add(shadow);
      } else if (shadow.hashIsPrivate) {
        Headers.replace(shadow.object, shadow.hash, 0);
      }
    }
    table =
        new Shadow
            [Math.max(Integer.highestOneBit(kept.size() + 1) * 8, sweep ? 2 * SWEEP_SIZE : 0)];
    size = 0;
    for (Shadow shadow : kept) {
      insert(shadow);
    }
  }

  /** Gives the object the hash that the program is about to see, unless it has seen one. */
  void expose(Object object) {
    int hash = Headers.peek(object);
    Shadow shadow = hash > 0 ? find(object, hash) : null;
    if (hash != 0 && (shadow == null || !shadow.hashIsPrivate)) {
      return;
    }
    InitHooks.impure = true;
    // A tool does much of its work once in a JVM, so what it hashes is counted apart.
    boolean byTool =
        object.getClass().getClassLoader() == null && Tools.mayBeAtWork() && Tools.areAtWork();
    Counter counter = COUNTERS.get(byTool ? Tools.class : object.getClass());
    if (counter.run != run.number) {
      counter.run = run.number;
      counter.count = 0;
    }
    long bits =
        counter.singleton
            ? counter.name
            : Rng.mix(
                counter.name + (counter.seeded ? Rng.mix(run.plan.seed(), 0) : 0), ++counter.count);
    int seen = Headers.hashOf(bits);
    if (Headers.replace(object, hash, seen) && shadow != null) {
      shadow.hashIsPrivate = false;
      shadow.hash = seen;
      file(shadow);
    }
  }

  /** Runs a collection during which the shadows keep nothing alive. */
  void collect(Runnable collection) {
    IdentityHashMap<Shadow, WeakReference<Object>> objects = new IdentityHashMap<>();
    if (run.weak != null) {
      // Its histories would keep garbage alive.
      run.weak.model.turnOff();
    }
    for (Task task : run.scheduler.threads.all()) {
      task.caught = null;
      task.kept = null;
    }
    for (Shadow shadow : table) {
      if (shadow != null) {
        shadow.memory = null;
      }
      if (shadow != null && shadow.object != null && shadow.isDispensable()) {
        objects.put(shadow, new WeakReference<>(shadow.object));
        shadow.object = null;
      }
    }
    collection.run();
    objects.forEach((shadow, object) -> shadow.object = object.get());
  }
}
