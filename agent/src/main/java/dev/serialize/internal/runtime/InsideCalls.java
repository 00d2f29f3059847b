package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread's calls on JDK objects, while a run follows what those do. */
final class InsideCalls {
  /** Calls nest, through the program's own callbacks, but seldom deeply. */
  private static final int REMEMBERED = 4;

  /**
   * Visits to one link within a call that writes nothing, after which the call is taken to circle.
   */
  private static final int MAX_VISITS = 20_000;

  private final @Nullable JdkObject[] objects = new JdkObject[REMEMBERED];
  private final Site[] sites = {Site.NONE, Site.NONE, Site.NONE, Site.NONE};
  private final int[] monitors = new int[REMEMBERED];
  private int latest;

  /** The sites at which the latest call has taken a lock. */
  final List<Site> locked = new ArrayList<>(2);

  /** Whether the latest call began with a switch point, and has done nothing since. */
  boolean atPoint;

  private @Nullable Shadow link;
  private int visits;
  private int sinceVisit;

  /** Takes how many monitors the JDK holds for the thread, as it does in some callbacks. */
  void begin(JdkObject object, Site site, int held) {
    if (objects[latest] != object) {
      latest = (latest + 1) % REMEMBERED;
    }
    objects[latest] = object;
    sites[latest] = site;
    monitors[latest] = held;
    locked.clear();
    atPoint = false;
    link = null;
  }

  /** The program's call that an operation on the object most likely belongs to. */
  Site siteFor(JdkObject object) {
    int index = indexOf(object);
    return sites[index < 0 ? latest : index];
  }

  /** Whether the JDK has taken a monitor since the call on the object began. */
  boolean holdsOwnMonitor(JdkObject object, int held) {
    int index = held == 0 ? -1 : indexOf(object);
    return held > (index < 0 ? 0 : monitors[index]);
  }

  private int indexOf(JdkObject object) {
    for (int age = 0; age < REMEMBERED; age++) {
      int index = Math.floorMod(latest - age, REMEMBERED);
      if (objects[index] == object) {
        return index;
      }
    }
    return -1;
  }

  /** Takes note of an access to a part. Returns true if the call keeps coming back to one node. */
  boolean circles(Shadow part, boolean writes, boolean isLink) {
    if (writes || ++sinceVisit > LoopHooks.TURNS) {
      link = null;
    }
    if (!isLink || writes) {
      return false;
    }
    if (link == null) {
      link = part;
      visits = 0;
    }
    if (link == part) {
      sinceVisit = 0;
      visits++;
    }
    return visits > MAX_VISITS;
  }
}
