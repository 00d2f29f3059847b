package dev.serialize.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.serialize.internal.session.SharedJvmMain;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * A JVM with the agent in it, which serves one test after another. It starts when a test finds none
 * idle, and ends with its standard input, and so with the tests' own JVM.
 */
final class SharedJvm {
  /** The one that was used last comes first. Guarded by itself. */
  private static final List<SharedJvm> IDLE = new ArrayList<>();

  private final Shell home;
  private final Process process;
  private final Writer requests;
  private final BufferedReader answers;

  /** The shells that have searched here. */
  private final Set<Shell> searched = new HashSet<>();

  private SharedJvm(Jdk jdk) throws IOException {
    home = Shell.on(jdk);
    process =
        home.builder(
                jdk.tool("java"),
                "-XX:-OmitStackTraceInFastThrow",
                "-XX:+UseSerialGC",
                "-javaagent:" + Shell.JAR + "=tests",
                "-cp",
                Shell.TESTS,
                SharedJvmMain.class.getName())
            .start();
    requests = process.outputWriter(UTF_8);
    answers = process.inputReader(UTF_8);
  }

  /** Searches with options as the agent takes them, and returns the launcher's exit status. */
  static int search(Shell shell, String options, List<String> program) {
    SharedJvm jvm = take(shell, false);
    jvm.searched.add(shell);
    return jvm.ask(shell, options, program);
  }

  /** The same in a JVM that has not made this shell's search, and so knows nothing of it. */
  static int repeat(Shell shell, String options, List<String> program) {
    return take(shell, true).ask(shell, options, program);
  }

  private static SharedJvm take(Shell shell, boolean another) {
    synchronized (IDLE) {
      for (SharedJvm jvm : IDLE) {
        if (jvm.home.jdk().equals(shell.jdk()) && !(another && jvm.searched.contains(shell))) {
          IDLE.remove(jvm);
          return jvm;
        }
      }
    }
    try {
      return new SharedJvm(shell.jdk());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private int ask(Shell shell, String options, List<String> program) {
    assertEquals("-cp", program.get(0), "flags for the JVM need a process of their own");
    CompletableFuture<Boolean> late = new CompletableFuture<>();
    var unused =
        late.completeOnTimeout(true, Shell.SECONDS, TimeUnit.SECONDS)
            .thenAccept(
                isLate -> {
                  if (isLate) {
                    Shell.kill(process);
                  }
                });
    String answer = exchange(shell, options, program);
    boolean inTime = late.complete(false);
    if (answer.isEmpty() || answer.endsWith(SharedJvmMain.SPOILT) || !inTime) {
      Shell.kill(process);
    } else {
      synchronized (IDLE) {
        IDLE.add(0, this);
      }
    }
    if (answer.isEmpty()) {
      throw new AssertionError(
          (inTime ? "the shared JVM has ended" : "no end in " + Shell.SECONDS + " s")
              + ", in "
              + home.folder()
              + "\n"
              + home.read(Shell.ERR));
    }
    return Integer.parseInt(answer.substring(0, 1));
  }

  /** Returns an empty answer if the JVM has ended. */
  private String exchange(Shell shell, String options, List<String> program) {
    String files =
        ",json="
            + shell.folder().resolve(Shell.SUMMARY)
            + ",out="
            + shell.folder().resolve("serialize-out");
    try {
      // The log tells which programs came before, for a failure that depends on them.
      Files.writeString(
          home.folder().resolve("requests.log"),
          options + " " + program + "\n",
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
      requests.write(
          shell.folder().resolve(Shell.ERR)
              + "\t"
              + options
              + files
              + "\t"
              + String.join("\t", program)
              + "\n");
      requests.flush();
      for (String line = answers.readLine(); line != null; line = answers.readLine()) {
        int mark = line.indexOf(SharedJvmMain.ANSWER);
        if (mark >= 0) {
          return line.substring(mark + SharedJvmMain.ANSWER.length());
        }
      }
      return "";
    } catch (IOException ended) {
      return "";
    }
  }
}
