package dev.serialize.internal.launcher;

import com.google.gson.JsonParser;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.session.Launch;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Runs the program once under the bare agent, on the launcher's own streams. */
final class BareJvm {
  private BareJvm() {}

  /** What the launcher does while the JVM runs. */
  interface WhileRunning {
    void run(Process process) throws IOException, InterruptedException;
  }

  /** Returns the launcher's exit status. */
  static int run(Options options, List<String> flags, List<String> program)
      throws IOException, InterruptedException {
    return run(options, flags, program, process -> {});
  }

  /** The same for a replay, which says only briefly if it comes to no verdict. */
  static int runBeforeSearch(Options options, List<String> program)
      throws IOException, InterruptedException {
    return run(Launch.BEFORE_SEARCH, options, List.of(), program, process -> {});
  }

  static int run(
      Options options, List<String> flags, List<String> program, WhileRunning whileRunning)
      throws IOException, InterruptedException {
    return run("", options, flags, program, whileRunning);
  }

  private static int run(
      String prefix,
      Options options,
      List<String> flags,
      List<String> program,
      WhileRunning whileRunning)
      throws IOException, InterruptedException {
    // The status alone cannot tell the program's own exit, or a JVM that did not start, from ours.
    Path verdict = Files.createTempFile("serialize", ".json");
    try {
      Process process =
          new ProcessBuilder(
                  WorkerJvms.command(
                      prefix + options.with(Option.JSON, verdict).forAgent(), flags, program))
              .inheritIO()
              .start();
      Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(process, verdict)));
      whileRunning.run(process);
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
              JsonParser.parseString(json)
                  .getAsJsonObject()
                  .get("verdict")
                  .getAsString()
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
