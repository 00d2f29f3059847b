package dev.serialize.internal.launcher;

import dev.serialize.internal.debug.Relay;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Runs the program once under the bare agent, on the launcher's own streams. */
final class BareJvm {
  private BareJvm() {}

  /** Returns the launcher's exit status. */
  static int run(Options options, List<String> program) throws IOException, InterruptedException {
    return run("", options, program, null);
  }

  /**
   * The same, for a replay.
   *
   * @param prefix begins the agent's options
   * @param relay serves a debugger while the JVM runs; null if there is none
   */
  static int run(String prefix, Options options, List<String> program, @Nullable Relay relay)
      throws IOException, InterruptedException {
    // The status alone cannot tell the program's own exit, or a JVM that did not start, from ours.
    Path verdict = Files.createTempFile("serialize", ".json");
    List<String> flags = relay == null ? List.of() : List.of(relay.jvmOption());
    try {
      Process process =
          new ProcessBuilder(
                  WorkerJvms.command(
                      prefix + options.with(Option.JSON, verdict).forAgent(), flags, program))
              .inheritIO()
              .start();
      Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(process, verdict)));
      if (relay != null) {
        relay.serve(process);
      }
      int status = process.waitFor();
      String json = TextFiles.read(verdict);
      if (json.isEmpty()) {
        return status == 1 || status == UsageException.STATUS
            ? UsageException.STATUS
            : Verdict.INCONCLUSIVE.status;
      }
      if (options.has(Option.JSON)) {
        TextFiles.write(options.path(Option.JSON), json);
      }
      return Verdict.valueOf(
              SummaryFields.parse(verdict.toString(), json)
                  .text("verdict")
                  .toUpperCase(Locale.ROOT))
          .status;
    } finally {
      Files.deleteIfExists(verdict);
    }
  }

  private static void stop(Process process, Path verdict) {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
    verdict.toFile().delete();
  }
}
