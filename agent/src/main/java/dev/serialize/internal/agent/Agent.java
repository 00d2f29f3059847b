package dev.serialize.internal.agent;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.session.Launch;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/** {@code java -javaagent:serialize.jar=seed=42}. */
public final class Agent {
  private Agent() {}

  public static void premain(@Nullable String arguments, Instrumentation instrumentation) {
    try {
      if (Attachment.TESTS.equals(arguments)) {
        Attachment.offer(instrumentation);
        return;
      }
      BridgeInstaller.install(instrumentation);
      Launch.prepare(arguments == null ? "" : arguments, instrumentation);
    } catch (UsageException e) {
      System.err.println("serialize: " + Text.plain(String.valueOf(e.getMessage())));
      Runtime.getRuntime().halt(UsageException.STATUS);
    } catch (IOException | ReflectiveOperationException | LinkageError | RuntimeException e) {
      System.err.println("serialize: inconclusive: the agent cannot start on this JVM: " + e);
      Runtime.getRuntime().halt(Verdict.INCONCLUSIVE.status);
    }
  }
}
