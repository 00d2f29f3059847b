package dev.serialize.internal.start;

import dev.serialize.internal.agent.Agent;
import dev.serialize.internal.launcher.Main;
import dev.serialize.internal.text.UsageException;
import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/** The jar's main class and agent class. */
public final class Start {
  private Start() {}

  public static void main(String[] arguments) {
    checkRelease();
    Main.main(arguments);
  }

  public static void premain(@Nullable String arguments, Instrumentation instrumentation) {
    checkRelease();
    Agent.premain(arguments, instrumentation);
  }

  private static void checkRelease() {
    if (Double.parseDouble(System.getProperty("java.specification.version", "0")) < 17) {
      System.err.println(
          "serialize: cannot run on Java "
              + System.getProperty("java.version")
              + ": it needs JDK 17 or later");
      Runtime.getRuntime().halt(UsageException.STATUS);
    }
  }
}
