package dev.serialize.internal.journal;

import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks at the running program without running any of its code or keeping its objects alive. */
public interface Inspector {
  /**
   * The content of the location that an access names, or the state of the object of a call.
   *
   * @return a boxed primitive, the shadow of an object or a string to show; null if unknown
   */
  @Nullable Object value(Shadow target, long offset, Site site);

  /** Any value, in the form that {@link #value} returns. */
  Object show(@Nullable Object value);

  /** The size of a JDK collection or queue, if it can be had without a lock; otherwise null. */
  @Nullable Object size(Shadow target);

  /** The field or variable by which the site knows this object, or the empty string. */
  String holder(Shadow target, Site site);

  /** For an access through a handle or an updater, the name of the field. Otherwise empty. */
  String field(Shadow target, long offset, Site site);

  /** How many arguments the call at this site has. */
  int arity(Site site);

  /** The program's frames in the calling thread, from the inside out. */
  List<Site> stack();

  /** Whether a test framework, and not the program, is behind what the calling thread does. */
  boolean isFrameworkAtWork();

  /** The index of the array element at this offset, or -1. */
  long index(Shadow target, long offset, Site site);

  /**
   * The line of the program from which the calling thread entered the JDK, with the method that it
   * called as the subject; {@link Site#NONE} if none of the program's code is on its stack.
   */
  Site caller();
}
