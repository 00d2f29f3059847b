package dev.serialize.internal.launcher;

import dev.serialize.internal.bytecode.ScratchFolder;
import dev.serialize.internal.campaign.Worker;
import dev.serialize.internal.campaign.Workers;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.session.Launch;
import dev.serialize.internal.session.SharedInput;
import dev.serialize.internal.terminal.Commands;
import dev.serialize.internal.text.TextFiles;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Starts worker JVMs for one program, and sees to it that none outlives the launcher. */
final class WorkerJvms implements Workers, AutoCloseable {
  private final Options options;
  private final List<String> program;
  private final ScratchFolder folder = new ScratchFolder();
  private final Set<WorkerProcess> alive = ConcurrentHashMap.newKeySet();
  private final AtomicInteger started = new AtomicInteger();
  private final AtomicBoolean copyingInput = new AtomicBoolean();
  private boolean closed;

  WorkerJvms(Options options, List<String> program) throws IOException {
    this.options = options;
    this.program = program;
  }

  @Override
  public List<String> command() {
    return program;
  }

  @Override
  public boolean areNewJvms() {
    return true;
  }

  @Override
  public long defaultRuns() {
    return 10_000;
  }

  @Override
  public int maxExplained() {
    return 10;
  }

  @Override
  public String name() {
    return Printer.programName(program);
  }

  @Override
  public String fileName(Finding finding, int number) {
    return name() + (finding.steps.isEmpty() ? "-seed-" + finding.seed : "-explored-" + number);
  }

  @Override
  public void say(String message) {
    Console.say(message);
  }

  @Override
  public void progress(String line) {
    Console.progress(line);
  }

  /** The command for a JVM with the agent in it. */
  static List<String> command(String agentOptions, List<String> flags, List<String> program) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-javaagent:" + Commands.jar() + "=" + agentOptions);
    command.addAll(flags);
    command.addAll(program);
    return command;
  }

  @Override
  public Worker start() throws IOException, InterruptedException {
    Options passed = options.without(Option.JSON).without(Option.OUT);
    // A hot exception would lose its message and trace, and so differ from the same seed's first.
    List<String> flags =
        new ArrayList<>(List.of("-XX:-OmitStackTraceInFastThrow", "-XX:-UsePerfData"));
    // Older JDKs boot otherwise under this collector, and so give classes other identity hashes.
    if (Runtime.version().feature() >= 21 && !choosesCollector()) {
      flags.add("-XX:+UseSerialGC");
    }
    WorkerProcess worker;
    int number = started.incrementAndGet();
    synchronized (this) {
      if (closed) {
        throw new InterruptedException();
      }
      worker =
          new WorkerProcess(
              command(Launch.WORKER + passed.forAgent(), flags, program),
              folder.path.resolve("worker-" + number),
              this::copyInput);
      alive.add(worker);
    }
    worker.greet(ProcessHandle.current().pid() + number);
    return worker;
  }

  private boolean choosesCollector() {
    Stream<String> variables =
        Stream.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
            .map(name -> System.getenv().getOrDefault(name, ""));
    return Stream.concat(program.stream(), variables)
        .anyMatch(
            words ->
                words.contains("GC") || words.startsWith("@") || words.contains("VMOptionsFile"));
  }

  /** Lets a worker exit by itself, so that other agents in it can write their results. */
  @Override
  public void dismiss(Worker worker) throws InterruptedException {
    if (program.stream()
        .anyMatch(
            word ->
                word.startsWith("-javaagent:")
                    || word.startsWith("-agent")
                    || word.startsWith("-XX:StartFlightRecording"))) {
      ((WorkerProcess) worker).finish();
    }
    worker.kill();
    alive.remove(worker);
  }

  private void copyInput() {
    if (copyingInput.compareAndSet(false, true)) {
      Thread copier = new Thread(this::copyAllInput, "standard input");
      copier.setDaemon(true);
      copier.start();
    }
  }

  private void copyAllInput() {
    try (OutputStream out =
        new FileOutputStream(folder.path.resolve(SharedInput.DATA).toFile(), true)) {
      byte[] buffer = new byte[1 << 16];
      long total = 0;
      for (int count = System.in.read(buffer); count >= 0; count = System.in.read(buffer)) {
        total += count;
        if (total > TextFiles.MAX_BYTES) {
          throw new IOException("it is longer than " + (TextFiles.MAX_BYTES >> 20) + " MB");
        }
        out.write(buffer, 0, count);
      }
      Files.createFile(folder.path.resolve(SharedInput.END));
    } catch (IOException e) {
      Console.say("warning: cannot pass on all of standard input: " + e.getMessage());
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    alive.forEach(WorkerProcess::kill);
    folder.close();
  }
}
