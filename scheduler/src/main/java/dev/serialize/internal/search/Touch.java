package dev.serialize.internal.search;

/** A step's use of one place: a field, a monitor, a thread-safe object, a thread's permit. */
final class Touch {
  /** Numbers the place within its run. */
  int place;

  /** The object's lineage, which holds across runs; 0 if that is unknown. */
  long name;

  /** A hash of the object's class. */
  int type;

  /** Which part of the object it is. */
  long part;

  boolean writes;

  /** The place's level before the step, for places that steps can block on. */
  int level;

  /** The {@link Task#need} without which the step could not have been taken, or 0. */
  int need;

  /** Whether it is one of several, of which any one being met would do. */
  boolean optional;

  /** Across runs, objects of unknown origin may be the same if their classes are. */
  boolean conflictsWith(Touch other, boolean sameRun) {
    if (!writes && !other.writes) {
      return false;
    }
    if (sameRun) {
      return place == other.place;
    }
    return part == other.part
        && (name != 0 && other.name != 0 ? name == other.name : type == other.type);
  }
}
