package dev.serialize.internal.agent;

import dev.serialize.internal.rewrite.ChangedClasses;
import dev.serialize.internal.session.Embedded;
import dev.serialize.internal.terminal.Commands;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.List;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.jspecify.annotations.Nullable;

/** Gets the agent into a JVM that runs tests, where the program's main is not ours to take over. */
public final class Attachment {
  /** The agent's argument for such a JVM. */
  public static final String TESTS = "tests";

  private static @Nullable Instrumentation given;
  private static boolean ready;

  private Attachment() {}

  static synchronized void offer(Instrumentation instrumentation) {
    given = instrumentation;
  }

  /** Must come before any class that mentions the bridge is used. Throws if it cannot be done. */
  public static void ensure() {
    ensure(List.of());
  }

  /** The same. If it attaches the agent, that notes when code from these source files runs. */
  public static synchronized void ensure(List<String> changed) {
    if (ready) {
      return;
    }
    try {
      Instrumentation instrumentation = given != null ? given : ByteBuddyAgent.install();
      BridgeInstaller.install(instrumentation);
      Embedded.install(instrumentation);
      if (!changed.isEmpty()) {
        ChangedClasses.install(instrumentation, changed);
      }
      ready = true;
    } catch (UsageException e) {
      throw e;
    } catch (IOException | ReflectiveOperationException | LinkageError | RuntimeException e) {
      Throwable root = e;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      throw new IllegalStateException(
          "Serialize could not attach its agent ("
              + root
              + "), so nothing was run. Start the JVM with -javaagent:"
              + Commands.jar()
              + "="
              + TESTS,
          e);
    }
  }
}
