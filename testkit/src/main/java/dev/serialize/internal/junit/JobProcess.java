package dev.serialize.internal.junit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A JVM that is started as this one was, and does work for it. It starts at its first work. */
final class JobProcess implements AutoCloseable {
  /** Other agents in it may have results to write as it exits. */
  private static final long EXIT_SECONDS = 5;

  private final JobMain.Setup setup;
  private @Nullable Process process;

  JobProcess(JobMain.Setup setup) {
    this.setup = setup;
  }

  /** Throws if the JVM cannot be started, or ends. It is of no more use then. */
  <T extends Jobs.Result> T call(Jobs.Work<T> work) throws IOException {
    Process jvm = process == null ? start() : process;
    send(jvm, work);
    @SuppressWarnings("unchecked")
    T result = (T) requireNonNull(receive(jvm));
    return result;
  }

  private Process start() throws IOException {
    Path arguments = Files.createTempFile("serialize-", ".args");
    try {
      setup.writeForJob(arguments);
      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      ProcessBuilder builder =
          new ProcessBuilder(java, "@" + arguments, JobMain.class.getName())
              .redirectErrorStream(true);
      // What these hold is among the arguments already.
      builder
          .environment()
          .keySet()
          .removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
      Process jvm = builder.start();
      process = jvm;
      send(jvm, setup);
      receive(jvm);
      return jvm;
    } finally {
      Files.delete(arguments);
    }
  }

  private static void send(Process jvm, Serializable message) throws IOException {
    String line = JobMain.encode(message);
    try {
      jvm.getOutputStream().write(line.getBytes(UTF_8));
      jvm.getOutputStream().flush();
    } catch (IOException ended) {
      // Its output may say why.
    }
  }

  private static @Nullable Object receive(Process jvm) throws IOException {
    BufferedReader output = jvm.inputReader(UTF_8);
    String last = "it has ended without a word";
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.contains(JobMain.MARK)) {
        return JobMain.decode(line);
      } else if (!line.isBlank() && !line.startsWith("\t")) {
        last = line;
      }
    }
    throw new IOException(last);
  }

  @Override
  public void close() {
    Process jvm = process;
    if (jvm == null) {
      return;
    }
    try {
      jvm.getOutputStream().close();
      jvm.waitFor(EXIT_SECONDS, TimeUnit.SECONDS);
    } catch (IOException ended) {
      // That is what was wanted.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    jvm.destroyForcibly();
  }
}
