package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.Inside;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkLayout;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.OpenedClasses;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the state of the JDK objects that the program uses. An object that it calls, or hands to
 * the JDK, is a whole. What the fields of a whole or a part lead to is a part. The JDK's own maps
 * and builders are of the same classes, but no part, so the work that a JVM does once leaves no
 * trace in a run.
 */
final class JdkParts {
  /** Further objects stay closed, so that a long run does not keep all its garbage. */
  private static final int MAX_PARTS = 200_000;

  /**
   * A call in the program opens so many new objects. Later ones are most likely temporary, and open
   * once a second thread uses them.
   */
  private static final int OPENED_BY_A_SITE = 8;

  private static final int MAX_DEPTH = 8;

  private final Run run;
  private final OpenedClasses classes;

  private boolean anyOpened;
  private int count;
  private @Nullable Shadow written;
  private long writtenOffset;

  JdkParts(Run run, OpenedClasses classes) {
    this.run = run;
    this.classes = classes;
  }

  static Inside insideOf(Shadow part) {
    return (Inside) requireNonNull(part.part);
  }

  /**
   * Returns the whole that the object is or belongs to; null if there is nothing in it to look
   * into.
   */
  @Nullable JdkObject use(Object object, CodeSite site) {
    JdkLayout layout = JdkLayout.of(object.getClass());
    if (layout.inside == Inside.NONE) {
      return null;
    }
    Shadow shadow = run.shadows.find(object);
    JdkObject whole = shadow == null ? null : shadow.whole;
    if (whole == null) {
      return addWhole(object, layout, site, 0);
    } else if (whole.awaitsOpener && site.opensAtOnce) {
      whole.awaitsOpener = false;
      whole.isOpen |= opensAtOnce(site);
    }
    return whole;
  }

  private @Nullable JdkObject addWhole(Object object, JdkLayout layout, CodeSite site, int depth) {
    if (count >= MAX_PARTS) {
      run.scheduler.gaps.add(Gap.CLOSED_CALLS, layout.className);
      return null;
    }
    // A view, an iterator or a wrapper goes by the object behind it.
    boolean leadsOn = false;
    for (long offset : layout.stable) {
      Object inner = Internals.getReference(object, offset);
      JdkLayout behind =
          inner == null || depth == MAX_DEPTH ? null : JdkLayout.of(inner.getClass());
      if (inner != null
          && behind != null
          && behind.inside != Inside.NONE
          && mayFollow(object, behind)) {
        leadsOn = true;
        if (layout.nested
            && layout.inside != Inside.SYNCHRONIZED
            && (inner instanceof Collection || inner instanceof Map)) {
          Shadow known = run.shadows.find(inner);
          JdkObject whole =
              known != null && known.whole != null
                  ? known.whole
                  : addWhole(inner, behind, site, depth + 1);
          if (whole != null) {
            add(object, layout, layout.inside, whole, depth);
            return whole;
          }
        }
      }
    }
    if (layout.inside == Inside.WRAPPER && !leadsOn) {
      return null;
    }
    boolean safe = layout.inside != Inside.PLAIN && layout.inside != Inside.WRAPPER;
    JdkObject whole =
        new JdkObject(run.shadows.of(object), layout.className, safe, run.running.task);
    whole.isOpen = opensAtOnce(site);
    whole.awaitsOpener = !site.opensAtOnce;
    whole.isTransparent = layout.inside == Inside.CONCURRENT && run.policy.opensJdk;
    add(object, layout, layout.inside, whole, depth);
    for (long offset : layout.inside == Inside.SYNCHRONIZED ? layout.stable : new long[0]) {
      Object inner = Internals.getReference(object, offset);
      JdkObject wrapped = inner == null ? null : use(inner, site);
      if (wrapped != null) {
        wrapped.wrappers.add(whole);
      }
    }
    return whole;
  }

  private boolean opensAtOnce(CodeSite site) {
    if (site.opensIn != run.number) {
      site.opensIn = run.number;
      site.opened = 0;
    }
    return site.opensAtOnce && ++site.opened <= OPENED_BY_A_SITE;
  }

  /** Makes a whole of an array of the program's, unless it is one or a part already. */
  JdkObject useArray(Object array, CodeSite site) {
    Shadow shadow = run.shadows.of(array);
    if (shadow.whole == null) {
      shadow.whole = new JdkObject(shadow, shadow.typeName(), false, run.running.task);
      shadow.whole.isOpen = opensAtOnce(site);
      shadow.part = Inside.PLAIN;
    }
    return shadow.whole;
  }

  /**
   * Gives the JDK's sorting code its hooks. It works on arrays, and has no object to be found by.
   */
  void openSorters() {
    for (Class<?> sorter : JdkAccess.types(JdkName.SORTERS)) {
      InsideHooks.opened[classes.applyAsInt(sorter)] = 1;
    }
    anyOpened = true;
  }

  /**
   * Outside the collections, a thread-safe object in a field is a cache that may outlive the run.
   */
  private static boolean mayFollow(Object holder, JdkLayout held) {
    return held.inside != Inside.STREAM
        && (held.inside == Inside.PLAIN
            || held.inside == Inside.WRAPPER
            || holder instanceof Collection
            || holder instanceof Map
            || holder instanceof Object[]
            || JdkLayout.of(holder.getClass()).inside == Inside.CONCURRENT);
  }

  /** The JDK's code has read this value from a part, or written it there. */
  void follow(Shadow holder, @Nullable Object value) {
    follow(holder, value, 0);
  }

  /** The JDK's code is about to write there, and the value is known only once it has. */
  void followLater(Shadow holder, long offset) {
    written = holder;
    writtenOffset = offset;
  }

  /** The shadow of an object that the JDK's code is about to access, if it has one. */
  @Nullable Shadow find(Object object) {
    Shadow holder = written;
    if (holder != null && holder.object != null) {
      follow(holder, Internals.getReference(holder.object, writtenOffset));
    }
    Shadow shadow = run.shadows.find(object);
    // An access to anything but a part may come before the write, while the JVM links that.
    if (shadow != null && shadow.whole != null) {
      written = null;
    }
    return shadow;
  }

  private void follow(Shadow holder, @Nullable Object value, int depth) {
    if (value == null || holder.object == null || count >= MAX_PARTS || depth > MAX_DEPTH) {
      return;
    }
    JdkLayout layout = JdkLayout.of(value.getClass());
    // What a concurrent collection holds, other than its own nodes, are the program's elements.
    boolean isPart =
        value.getClass().isArray()
            ? insideOf(holder) != Inside.WRAPPER
            : insideOf(holder) == Inside.CONCURRENT
                ? layout.inside == Inside.CONCURRENT
                : layout.inside != Inside.NONE
                    && layout.inside != Inside.SYNCHRONIZED
                    && mayFollow(holder.object, layout);
    Shadow known = isPart ? run.shadows.find(value) : null;
    if (isPart && (known == null || known.whole == null)) {
      add(
          value,
          layout,
          value.getClass().isArray() ? insideOf(holder) : layout.inside,
          requireNonNull(holder.whole),
          depth);
    }
  }

  private void add(Object object, JdkLayout layout, Inside kind, JdkObject whole, int depth) {
    Shadow shadow = run.shadows.of(object);
    shadow.whole = whole;
    shadow.part = kind;
    count++;
    for (int nest : layout.nests(classes)) {
      InsideHooks.opened[nest] = 1;
      anyOpened = true;
    }
    // What a synchronized wrapper holds is a whole of its own, since other code may hold it too.
    for (long offset : kind == Inside.SYNCHRONIZED ? new long[0] : layout.stable) {
      follow(shadow, Internals.getReference(object, offset), depth + 1);
    }
  }

  /** From now on the JDK's code runs unwatched. */
  void close() {
    InsideHooks.tracking = false;
    if (anyOpened) {
      Arrays.fill(InsideHooks.opened, 0, classes.count(), (byte) 0);
    }
  }
}
