package dev.serialize.internal.rewrite;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A class as one loader names it, numbered so that rewritten code can refer to it unloaded. */
public final class ClassRef {
  private static final List<ClassRef> ALL = new ArrayList<>();
  private static final Deque<Integer> FREE = new ArrayDeque<>();
  private static volatile ClassRef[] table = new ClassRef[256];
  private static int nextPurge = 1 << 12;

  public final int number;
  public final String name;
  private final WeakReference<ClassLoader> loader;
  private @Nullable WeakReference<Class<?>> type;

  private ClassRef(int number, String name, WeakReference<ClassLoader> loader) {
    this.number = number;
    this.name = name;
    this.loader = loader;
  }

  public static ClassRef get(int number) {
    return table[number];
  }

  static synchronized ClassRef create(String internalName, WeakReference<ClassLoader> loader) {
    if (FREE.isEmpty() && ALL.size() >= nextPurge) {
      purge();
    }
    int number = FREE.isEmpty() ? ALL.size() : FREE.remove();
    ClassRef ref = new ClassRef(number, internalName.replace('/', '.'), loader);
    if (number == ALL.size()) {
      ALL.add(ref);
    } else {
      ALL.set(number, ref);
    }
    ClassRef[] refs = number < table.length ? table : Arrays.copyOf(table, 2 * number);
    refs[number] = ref;
    table = refs;
    return ref;
  }

  /** Takes back the numbers of loaders that are gone, since each run may bring new ones. */
  private static void purge() {
    for (ClassRef ref : ALL) {
      if (ref.loader.refersTo(null)) {
        FREE.add(ref.number);
      }
    }
    nextPurge = FREE.size() > ALL.size() / 4 ? ALL.size() : 2 * ALL.size();
  }

  /** Loads the class. Returns null if that fails, so that the program's own instruction fails. */
  public @Nullable Class<?> resolve() {
    Class<?> known = type == null ? null : type.get();
    if (known == null) {
      try {
        known = Class.forName(name, false, loader.get());
        type = new WeakReference<>(known);
      } catch (ClassNotFoundException | LinkageError e) {
        return null;
      }
    }
    return known;
  }
}
