package dev.serialize.internal.memory;

import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The program's real memory and code, which the model cannot reach by itself. */
public interface Storage {
  /** The type is the first character of a descriptor. A primitive comes boxed. */
  @Nullable Object get(Object base, long offset, char type);

  void put(Object base, long offset, char type, @Nullable Object value);

  /**
   * The known objects that one reaches from this one through a final field, or null if there are
   * too many to tell.
   */
  @Nullable List<Shadow> behindFinalFields(Object root);

  /** Whether the loop around a read of the running thread can never write that field itself. */
  boolean loopOnlyReads(Site read);
}
