package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.rewrite.Shape;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The static fields of an interface. They must stay final, and so would be compiled in if they were
 * read directly.
 */
final class InterfaceFields {
  private final Class<?> type;
  private final List<Heap.Slot> slots = new ArrayList<>();
  private final @Nullable Object[] values;

  InterfaceFields(Class<?> type, Shape shape) {
    this.type = type;
    Internals.initialize(type);
    shape.variables.forEach(
        (name, descriptor) -> slots.add(Heap.staticSlot(type, name, descriptor)));
    values = new Object[slots.size()];
  }

  /** Gives them the values that they have before the initializer runs. */
  void clear() {
    for (int i = 0; i < values.length; i++) {
      set(
          i,
          switch (slots.get(i).type()) {
            case 'Z' -> false;
            case 'B' -> Byte.valueOf((byte) 0);
            case 'C' -> Character.valueOf('\0');
            case 'S' -> Short.valueOf((short) 0);
            case 'I' -> Integer.valueOf(0);
            case 'J' -> Long.valueOf(0);
            case 'F' -> Float.valueOf(0);
            case 'D' -> Double.valueOf(0);
            default -> null;
          });
    }
  }

  /** An interface that could not be rewritten has only its real fields. */
  @Nullable Object get(int index) {
    return values[index] != null ? values[index] : slots.get(index).of(type);
  }

  /** Sets the real field too, for reflection. */
  void set(int index, @Nullable Object value) {
    values[index] = value;
    Heap.Slot slot = slots.get(index);
    if (value == null) {
      Internals.putReference(type, slot.offset(), null);
    } else {
      Internals.put(type, slot.offset(), slot.type(), value);
    }
  }
}
