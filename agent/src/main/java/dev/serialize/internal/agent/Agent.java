package dev.serialize.internal.agent;

import dev.serialize.internal.jdk.JdkCheck;
import dev.serialize.internal.session.Launch;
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
      Refusal.exit(e, instrumentation);
    } catch (IOException | ReflectiveOperationException | LinkageError | RuntimeException e) {
      Refusal.exit(JdkCheck.misfit(e.toString()), instrumentation);
    }
  }
}
