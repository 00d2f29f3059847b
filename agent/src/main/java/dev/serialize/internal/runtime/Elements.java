package dev.serialize.internal.runtime;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the JDK's collections and builders that an array or a collection holds. It reads fields,
 * since another thread may be in the middle of a call on any of them.
 */
final class Elements {
  private static final int MAX_VISITED = 256;

  private final List<Object> met = new ArrayList<>();

  private Elements() {}

  /** Takes whether to look into the elements too. */
  static List<Object> of(Object holder, boolean isDeep) {
    Elements walk = new Elements();
    walk.meet(holder);
    List<Object> found = new ArrayList<>();
    for (int i = 0; i < walk.met.size(); i++) {
      Object object = walk.met.get(i);
      if (i == 0 || isDeep) {
        walk.enter(object);
      }
      if (i > 0 && isContainer(object)) {
        found.add(object);
      }
    }
    return found;
  }

  private static boolean isContainer(Object object) {
    return object instanceof Collection || object instanceof Map || object instanceof StringBuilder;
  }

  private void enter(Object object) {
    if (object instanceof Object[] array) {
      for (int i = 0; i < array.length && met.size() < MAX_VISITED; i++) {
        meet(array[i]);
      }
    } else {
      for (Heap.Slot slot : Heap.slots(object.getClass())) {
        meet(slot.isReference() ? slot.of(object) : null);
      }
    }
  }

  private void meet(@Nullable Object object) {
    if (object == null || met.size() == MAX_VISITED || !mayLeadOn(object)) {
      return;
    }
    // An identity set would have the JVM make up hashes that the seed does not decide.
    for (Object known : met) {
      if (known == object) {
        return;
      }
    }
    met.add(object);
  }

  /** A nest's members are a collection's nodes, entries and views. */
  private static boolean mayLeadOn(Object object) {
    Class<?> type = object.getClass();
    return object instanceof Object[]
        || type.getClassLoader() == null
            && (isContainer(object)
                || object instanceof Map.Entry
                || Collection.class.isAssignableFrom(type.getNestHost()));
  }
}
