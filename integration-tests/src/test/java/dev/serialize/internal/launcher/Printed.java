package dev.serialize.internal.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Summary;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;

/** Gives a shared JVM the launcher's own wording. */
public final class Printed {
  private Printed() {}

  /** What the launcher prints at the end of a search. */
  public static String of(Summary summary, Options options, List<String> program) {
    PrintStream err = System.err;
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    System.setErr(new PrintStream(text, true, UTF_8));
    try {
      new Printer(options, program).print(summary);
    } finally {
      System.setErr(err);
    }
    return text.toString(UTF_8);
  }
}
