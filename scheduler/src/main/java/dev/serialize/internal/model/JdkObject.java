package dev.serialize.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An object of the JDK's that the program uses, such as a map, together with its tables and nodes.
 */
public final class JdkObject {
  public final Shadow self;

  /** The public class that users know it by. */
  public final String className;

  public final boolean isThreadSafe;

  /** Whether it is a collection, whose nodes are reached through its views and by printing too. */
  public final boolean holdsData;

  /** The synchronized wrappers of {@code Collections} through which the program reaches it. */
  public final List<JdkObject> wrappers = new ArrayList<>(0);

  /** Whether calls on it have switch points inside, in a run that opens the JDK. */
  public boolean isOpen;

  /** Whether it has been used only by sites that leave it to others to open an object. */
  public boolean awaitsOpener;

  /**
   * Whether listeners hear of all that its calls do, so that the calls as such stand for nothing.
   */
  public boolean isTransparent;

  /** The first thread to use it, and whether another has. */
  public final Task first;

  public boolean isShared;

  /** Whether a call on it has gone past a place at which a real JVM could have switched. */
  public boolean skippedPoint;

  /** Its plain accesses so far, by which sampling thins their switch points out. */
  public int accesses;

  /** A monitor or lock that has been held, and not shared, at every access so far; or null. */
  public @Nullable Shadow guard;

  public boolean wasAccessed;

  /** The threads that stand in the middle of a call on it. */
  public int suspended;

  /** Whether a thread has changed it while another stood there. */
  public boolean mayBeBroken;

  public JdkObject(Shadow self, String className, boolean isThreadSafe, Task first) {
    this.self = self;
    this.className = className;
    this.isThreadSafe = isThreadSafe;
    this.first = first;
    holdsData =
        self.object instanceof Iterable
            || self.object instanceof Map
            || self.object instanceof Appendable
            || self.hasElements();
  }
}
