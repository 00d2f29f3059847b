package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Headers;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.jdk.Purity;
import dev.serialize.internal.rewrite.Shapes;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The objects that some roots led to at one moment, from which any number of copies can be made.
 * Which of them last from run to run, as constants do, shows by comparing two such graphs.
 */
final class ObjectGraph {
  static final int MAX_OBJECTS = 500_000;

  private static final int NULL = -1;
  private static final int[] NO_LINKS = {};

  /** Where the objects of one class have their fields. Both are empty if they cannot be copied. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Layout(boolean canBeCopied, long[] references, List<Heap.Slot> primitives) {}

  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          boolean can =
              Purity.canBeCopied(type)
                  && (JdkTypes.isJdk(type)
                      || type.isArray()
                      || type.isHidden()
                      || Shapes.ofDefined(type) != null);
          List<Heap.Slot> slots = can && type != String.class ? Heap.slots(type) : List.of();
          return new Layout(
              can,
              slots.stream().filter(Heap.Slot::isReference).mapToLong(Heap.Slot::offset).toArray(),
              slots.stream().filter(slot -> !slot.isReference()).toList());
        }
      };

  /** One object. Its links are places in the list of nodes. */
  private static final class Node {
    final Layout layout;
    int[] links = NO_LINKS;

    /** The object itself, until the graph has been compared; then only if it lasts. */
    @Nullable Object original;

    /** Has its class, and the content of a string or of an array of primitives. */
    final Object model;

    /** The values of its primitive fields, with null for 0. */
    final @Nullable Object[] values;

    /** The identity hash of a string or an enum constant, which follows from its value; or 0. */
    final int hash;

    Node(Object object) {
      original = object;
      layout = LAYOUTS.get(object.getClass());
      model = layout.canBeCopied ? blankCopyOf(object) : object;
      values = new Object[layout.primitives.size()];
      for (int i = 0; i < values.length; i++) {
        Heap.Slot slot = layout.primitives.get(i);
        values[i] = Objects.equals(slot.of(object), slot.of(model)) ? null : slot.of(object);
      }
      int own = Headers.peek(object);
      hash = own > 0 && own < ValueHooks.PRIVATE_HASH ? own : 0;
    }

    /** Its references are left null. */
    Object copy() {
      Object copy = blankCopyOf(model);
      for (int i = 0; i < values.length; i++) {
        if (values[i] != null) {
          Heap.Slot slot = layout.primitives.get(i);
          Internals.put(copy, slot.offset(), slot.type(), values[i]);
        }
      }
      if (hash != 0) {
        Headers.replace(copy, 0, hash);
      }
      return copy;
    }
  }

  private final List<Node> nodes = new ArrayList<>();
  private final int[] roots;

  /** Throws if there are too many objects, or one of them cannot be read. */
  ObjectGraph(@Nullable Object[] from) {
    IdentityHashMap<Object, Integer> places = new IdentityHashMap<>();
    List<Object> borrowed = new ArrayList<>();
    try {
      roots = link(from, places, borrowed);
      for (int i = 0; i < nodes.size(); i++) {
        Node node = nodes.get(i);
        node.links =
            link(referencesOf(requireNonNull(node.original), node.layout), places, borrowed);
      }
    } finally {
      borrowed.forEach(object -> Headers.replace(object, Headers.peek(object), 0));
    }
  }

  private static @Nullable Object[] referencesOf(Object object, Layout layout) {
    if (object instanceof Object[] elements) {
      return elements;
    }
    @Nullable Object[] values = new Object[layout.references.length];
    Arrays.setAll(values, i -> Internals.getReference(object, layout.references[i]));
    return values;
  }

  private int[] link(
      @Nullable Object[] objects, Map<Object, Integer> places, List<Object> borrowed) {
    int[] links = objects.length == 0 ? NO_LINKS : new int[objects.length];
    for (int i = 0; i < links.length; i++) {
      Object object = objects[i];
      links[i] = object == null ? NULL : placeOf(object, places, borrowed);
    }
    return links;
  }

  /** The JVM must make up no hash that the seed does not decide, so an object borrows one. */
  private int placeOf(Object object, Map<Object, Integer> places, List<Object> borrowed) {
    int hash = Headers.peek(object);
    Integer known = hash > 0 ? places.get(object) : null;
    if (known != null) {
      return known;
    } else if (hash == Headers.DISPLACED || nodes.size() == MAX_OBJECTS) {
      throw new IllegalStateException("an object is locked, or there are too many");
    }
    nodes.add(new Node(object));
    if (hash == 0
        && !ValueHooks.seedLasting(object)
        && Headers.replace(object, 0, ValueHooks.PRIVATE_HASH | nodes.size())) {
      borrowed.add(object);
    }
    places.put(object, nodes.size() - 1);
    return nodes.size() - 1;
  }

  /** Its fields and references are left empty. */
  private static Object blankCopyOf(Object object) {
    if (object instanceof String text) {
      return new String(text);
    } else if (object.getClass().isArray()) {
      int length = Array.getLength(object);
      Object copy = Array.newInstance(object.getClass().getComponentType(), length);
      if (!(object instanceof Object[])) {
        System.arraycopy(object, 0, copy, 0, length);
      }
      return copy;
    }
    return Internals.allocate(object.getClass());
  }

  /**
   * Compares it with the graph of an earlier run. If they are alike, this one can be copied from
   * now on: an object that both have lasts, and each of the others is made anew.
   */
  boolean settleAgainst(ObjectGraph earlier) {
    if (nodes.size() != earlier.nodes.size() || !Arrays.equals(roots, earlier.roots)) {
      return false;
    }
    for (int i = 0; i < nodes.size(); i++) {
      Node node = nodes.get(i);
      boolean isAlike =
          Arrays.equals(node.links, earlier.nodes.get(i).links)
              && (lasts(i, earlier)
                  ? Arrays.stream(node.links).allMatch(link -> link == NULL || lasts(link, earlier))
                  : isCopy(node, earlier.nodes.get(i)));
      if (!isAlike) {
        return false;
      }
    }
    for (int i = 0; i < nodes.size(); i++) {
      nodes.get(i).original = lasts(i, earlier) ? nodes.get(i).original : null;
    }
    return true;
  }

  private boolean lasts(int place, ObjectGraph earlier) {
    return nodes.get(place).original == earlier.nodes.get(place).original;
  }

  private static boolean isCopy(Node node, Node other) {
    Object a = node.model;
    Object b = other.model;
    if (!node.layout.canBeCopied || a.getClass() != b.getClass() || node.hash != other.hash) {
      return false;
    }
    return a instanceof String || a.getClass().isArray()
        ? Objects.deepEquals(a, b)
        : Arrays.equals(node.values, other.values);
  }

  /** Returns the roots of a new copy. */
  @Nullable Object[] copy() {
    Object[] objects = new Object[nodes.size()];
    for (int i = 0; i < objects.length; i++) {
      Node node = nodes.get(i);
      objects[i] = node.original != null ? node.original : node.copy();
    }
    for (int i = 0; i < objects.length; i++) {
      Node node = nodes.get(i);
      for (int n = 0; node.original == null && n < node.links.length; n++) {
        Object target = node.links[n] == NULL ? null : objects[node.links[n]];
        if (objects[i] instanceof @Nullable Object[] elements) {
          elements[n] = target;
        } else {
          Internals.putReference(objects[i], node.layout.references[n], target);
        }
      }
    }
    @Nullable Object[] copies = new Object[roots.length];
    Arrays.setAll(copies, i -> roots[i] == NULL ? null : objects[roots[i]]);
    return copies;
  }
}
