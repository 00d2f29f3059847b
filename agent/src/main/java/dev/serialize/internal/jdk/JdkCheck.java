package dev.serialize.internal.jdk;

import dev.serialize.internal.text.UsageException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Compares a JDK with the table, before anything in it is touched. A release between two that the
 * table knows must have what both of them have. A newer one must have what the newest has.
 */
public final class JdkCheck {
  /** Finds a JDK's class files. */
  interface Classes {
    boolean hasModule(String module);

    byte @Nullable [] read(String module, String type) throws IOException;
  }

  /** Those of the running JVM. */
  static class Own implements Classes {
    @Override
    public boolean hasModule(String module) {
      return ModuleLayer.boot().findModule(module).isPresent();
    }

    @Override
    public byte @Nullable [] read(String module, String type) throws IOException {
      try (InputStream in =
          ModuleLayer.boot()
              .findModule(module)
              .orElseThrow()
              .getResourceAsStream(type + ".class")) {
        return in == null ? null : in.readAllBytes();
      }
    }
  }

  private final Classes classes;
  private final Map<String, ClassMembers> known = new HashMap<>();

  /** Indexes into {@link JdkName#RELEASES}: the nearest releases at or below, and at or above. */
  private int below;

  private final int above;

  JdkCheck(Classes classes, int release) {
    this.classes = classes;
    int[] releases = JdkName.RELEASES;
    while (below + 1 < releases.length && releases[below + 1] <= release) {
      below++;
    }
    above = releases[below] < release && below + 1 < releases.length ? below + 1 : below;
  }

  /**
   * Notes which names this JDK has. Throws a {@link UsageException} if it lacks one that it needs.
   */
  public static JdkCheck ofThisJvm() throws IOException {
    JdkCheck check = new JdkCheck(new Own(), Runtime.version().feature());
    for (JdkName name : JdkName.values()) {
      name.found = check.find(name);
    }
    return check;
  }

  /** Returns the row that the JDK has, or null if it has none and needs none. */
  @Nullable Row find(JdkName name) throws IOException {
    Row missing = null;
    boolean inBelow = false;
    boolean inAbove = false;
    for (Row row : name.rows) {
      boolean low = row.isIn(JdkName.RELEASES[below]);
      boolean high = row.isIn(JdkName.RELEASES[above]);
      if ((low || high)
          && classes.hasModule(row.module)
          && (!row.isForUnix || File.separatorChar == '/')) {
        if (has(row)) {
          return row;
        }
        missing = missing == null ? row : missing;
        inBelow |= low;
        inAbove |= high;
      }
    }
    if (inBelow && inAbove) {
      throw misfit("it has no " + missing);
    }
    return null;
  }

  private boolean has(Row row) throws IOException {
    for (String owner : row.owners) {
      if (!has(row, owner)) {
        return false;
      }
    }
    return true;
  }

  /** Whether some class of some row has its member. */
  boolean hasAny(Row[] rows) throws IOException {
    for (Row row : rows) {
      for (String owner : row.owners) {
        if (has(row, owner)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean has(Row row, String owner) throws IOException {
    ClassMembers members = known.get(owner);
    if (members == null) {
      byte[] classFile = classes.read(row.module, owner);
      if (classFile == null) {
        return false;
      }
      try {
        members = new ClassMembers(classFile);
      } catch (IllegalArgumentException tooNew) {
        throw misfit("its class files are of a newer version");
      }
      known.put(owner, members);
    }
    return members.has(row);
  }

  /** Whether the table has the identity hash at this bit of an object's header. */
  public boolean knowsHashAt(int shift) {
    return shift == JdkName.HASH_SHIFTS[below] || shift == JdkName.HASH_SHIFTS[above];
  }

  /** The one line for a JVM on which we cannot run. */
  public static UsageException misfit(String why) {
    return new UsageException(
        "cannot run on "
            + System.getProperty("java.vm.name")
            + " "
            + Runtime.version()
            + ": "
            + why
            + ". "
            + range());
  }

  /** What to tell the user of a JDK that fits but is newer than the table; otherwise empty. */
  public static String warning() {
    int release = Runtime.version().feature();
    return release <= newest()
        ? ""
        : "JDK "
            + release
            + " has all that Serialize looks for, but may have new ways to block that it does not control. "
            + range();
  }

  private static String range() {
    return "Serialize knows HotSpot JDKs " + JdkName.RELEASES[0] + " to " + newest();
  }

  private static int newest() {
    return JdkName.RELEASES[JdkName.RELEASES.length - 1];
  }
}
