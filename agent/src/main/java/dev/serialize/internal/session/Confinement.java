package dev.serialize.internal.session;

import dev.serialize.internal.bridge.FileHooks;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.rewrite.ClassCache;
import dev.serialize.internal.rewrite.OutwardCalls;
import dev.serialize.internal.runtime.Run;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stops code that is called with guessed arguments before it looks up a host, opens a socket,
 * starts a process or changes a file outside its folder. It guards against accidents, not against
 * code that sets out to get past it.
 */
public final class Confinement implements FileHooks.Guard {
  private static final int WRITING_FLAGS = 3;
  private static final int READ_WRITE_MODE = 2;

  private static boolean isPatched;

  private final Thread owner = Thread.currentThread();
  private final @Nullable Path folder;
  private volatile boolean isLifted;
  private volatile String breach = "";

  private Confinement(@Nullable Path folder) {
    this.folder = folder;
  }

  /** Lasts until the next one. Takes the folder in which files may change; null for none. */
  public static synchronized Confinement install(@Nullable Path folder) {
    Confinement confinement = new Confinement(folder);
    FileHooks.guard = confinement;
    if (!isPatched) {
      OutwardCalls.install(Embedded.instrumentation());
      isPatched = true;
    }
    return confinement;
  }

  /** While it is lifted, all is allowed. */
  public void setLifted(boolean lifted) {
    isLifted = lifted;
  }

  /** What has been stopped since the last call, such as "opens a socket"; empty if nothing has. */
  public String takeBreach() {
    String latest = breach;
    breach = "";
    return latest;
  }

  @Override
  public void check(String method, @Nullable Object[] values) {
    Thread thread = Thread.currentThread();
    boolean isOurs = Run.published() == null && (thread == owner || Embedded.isHost(thread));
    String doing = isOurs || isLifted || ClassCache.isWriting() ? "" : describe(method, values);
    if (!doing.isEmpty()) {
      breach = doing;
      throw new SecurityException("Serialize has stopped code that " + doing);
    }
  }

  private String describe(String method, @Nullable Object[] values) {
    return switch (method.substring(method.lastIndexOf('/') + 1, method.indexOf('.'))) {
      case "InetAddress" -> "looks up a host";
      case "Net", "UnixDomainSockets" -> "opens a socket";
      case "ProcessBuilder" -> "starts a process";
      case "ProcessHandleImpl" -> "ends a process";
      case "Runtime" ->
          values[1] instanceof Class<?> user
                  && JdkTypes.isJdk(user.getModule(), user.getClassLoader())
              ? ""
              : "loads native code";
      case "FileOutputStream" -> writing(values[1]);
      case "RandomAccessFile" -> hasFlag(values[2], READ_WRITE_MODE) ? writing(values[1]) : "";
      default -> changing(method.substring(method.indexOf('.') + 1), values);
    };
  }

  private String changing(String method, @Nullable Object[] values) {
    if (method.startsWith("open") && !hasFlag(values[values.length - 2], WRITING_FLAGS)) {
      return "";
    }
    List<Object> files = new ArrayList<>();
    for (Object value : values) {
      if (value instanceof File || value instanceof Path) {
        files.add(value);
      }
    }
    if (method.equals("createTempFile") && files.isEmpty()) {
      files.add(System.getProperty("java.io.tmpdir"));
    }
    // A link could lead out of the folder, and a descriptor may be of any file.
    return files.isEmpty() || method.equals("symlink")
        ? "changes a file"
        : files.stream()
            .map(this::writing)
            .filter(doing -> !doing.isEmpty())
            .findFirst()
            .orElse("");
  }

  private static boolean hasFlag(@Nullable Object flags, int wanted) {
    return !(flags instanceof Integer number) || (number & wanted) != 0;
  }

  private String writing(@Nullable Object file) {
    String name = file instanceof File plain ? plain.getAbsolutePath() : String.valueOf(file);
    try {
      if (folder != null && Path.of(name).toAbsolutePath().normalize().startsWith(folder)) {
        return "";
      }
    } catch (InvalidPathException unusable) {
      return "changes a file";
    }
    return "changes the file " + name;
  }
}
