package dev.serialize.internal.review;

import org.objectweb.asm.tree.analysis.Value;

/**
 * A value, named by how the code gets to it: {@code this}, {@code this.lock}, {@code Pool.class},
 * {@code other} for a parameter of the reviewed class.
 *
 * @param name empty if it is not known
 */
record Symbol(int size, String name) implements Value {
  static final String THIS = "this";
  static final String OTHER = "other";

  /** Begins the name of an object that the code has just made; its class follows. */
  static final String NEW = "new ";

  /** Ends the name of a lock that readers share. */
  static final String READ = "#read";

  /** Ends the name of the lock that a condition belongs to. */
  static final String CONDITION = "#condition";

  /** Stands for a lock that could be any. */
  static final String SOME_LOCK = "?";

  static Symbol of(String name) {
    return new Symbol(1, name);
  }

  /** Whether the name is that of the root or of something reached from it. */
  static boolean isIn(String name, String root) {
    return name.equals(root) || name.startsWith(root + ".");
  }

  static String simpleName(String internalName) {
    return internalName.substring(internalName.lastIndexOf('/') + 1);
  }

  @Override
  public int getSize() {
    return size;
  }
}
