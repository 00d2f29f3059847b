package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.jdk.JdkName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Shows the times of files by the run's clock. The system stamps them with real time, and so
 * coarsely that a whole run may fit between two stamps. So the run notes for itself when it writes
 * a file. The files are left as they are.
 */
final class FileTimes {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);
  private static final long DAY = TimeUnit.DAYS.toNanos(1);
  private static final long EPOCH = ValueHooks.EPOCH_SECONDS * SECOND;

  /** How far a stamp may lag behind the real time. */
  private static final long LAG = TimeUnit.MILLISECONDS.toNanos(20);

  private static final long FIRST_RUN = realTime() - LAG;

  /** When the run made a file and last changed it, in nanoseconds since 1970. */
  private static final class Times {
    long made;
    long changed;

    /** The system's stamp for that change; 0 until it has been seen. */
    long stamp;
  }

  private final Run run;
  private final long began = realTime() - LAG;
  private final Map<Object, Times> byKey = new HashMap<>();
  private final Map<String, Times> byPath = new HashMap<>();

  FileTimes(Run run) {
    this.run = run;
  }

  private static long realTime() {
    return TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
  }

  private long now() {
    return EPOCH + run.scheduler.clock.now();
  }

  /** A file that is empty now has just been made or cleared. */
  void openedToWrite(String path) {
    BasicFileAttributes file = find(path);
    if (file != null && file.size() == 0) {
      written(path);
    }
  }

  void made(String path) {
    if (find(path) != null) {
      requireNonNull(byPath.get(path)).made = now();
      written(path);
    }
  }

  private @Nullable BasicFileAttributes find(String path) {
    try {
      BasicFileAttributes file = Files.readAttributes(Path.of(path), BasicFileAttributes.class);
      byPath.put(path, timesOf(file));
      return file;
    } catch (IOException | InvalidPathException gone) {
      return null;
    }
  }

  private Times timesOf(BasicFileAttributes file) {
    Times times = byKey.get(file.fileKey());
    if (times == null) {
      times = new Times();
      times.made = now();
      // Another program may have written it, or an earlier run.
      times.changed = nanos(file.lastModifiedTime()) >= began ? now() : EPOCH;
      byKey.put(file.fileKey(), times);
    }
    return times;
  }

  void written(String path) {
    Times times = byPath.get(path);
    if (times != null) {
      times.changed = now();
      times.stamp = 0;
    }
  }

  /** Takes the attributes of a Unix file, and changes them in place. */
  void translate(BasicFileAttributes file) {
    Times times = timesOf(file);
    long stamp = nanos(file.lastModifiedTime());
    if (times.stamp != 0 && times.stamp != stamp) {
      times.changed = now();
    }
    times.stamp = stamp;
    boolean isNew = read(file, "ctime") >= FIRST_RUN;
    for (String name : List.of("mtime", "atime", "ctime", "birthtime")) {
      long real = read(file, name);
      if (real >= FIRST_RUN && real <= realTime() + SECOND) {
        write(
            file,
            name,
            name.equals("birthtime") ? Math.min(times.made, times.changed) : times.changed);
      } else if (real > EPOCH && !(isNew && (name.equals("mtime") || name.equals("atime")))) {
        // Unless the program has set it, it lies in the past. Whole days keep it the same in each
        // JVM.
        write(file, name, real - ((FIRST_RUN - EPOCH) / DAY + 1) * DAY);
      }
    }
  }

  private static long nanos(FileTime time) {
    return time.to(TimeUnit.NANOSECONDS);
  }

  private static long read(Object file, String name) {
    long seconds = offset(file, name, "sec");
    long nanos = offset(file, name, "nsec");
    return TimeUnit.SECONDS.toNanos(Internals.getLong(file, seconds))
        + (nanos < 0 ? 0 : Internals.getLong(file, nanos));
  }

  private static void write(Object file, String name, long time) {
    Internals.putLong(file, offset(file, name, "sec"), time / SECOND);
    if (offset(file, name, "nsec") >= 0) {
      Internals.putLong(file, offset(file, name, "nsec"), time % SECOND);
    }
  }

  /**
   * The other fields are named like the one in the table. Some releases have no nanoseconds for the
   * birth.
   */
  private static long offset(Object file, String name, String unit) {
    return Internals.offset(
        file.getClass(),
        JdkName.MODIFIED_SECONDS.member().replace("mtime", name).replace("sec", unit));
  }
}
