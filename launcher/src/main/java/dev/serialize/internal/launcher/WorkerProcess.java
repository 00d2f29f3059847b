package dev.serialize.internal.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonParseException;
import dev.serialize.internal.campaign.Reply;
import dev.serialize.internal.campaign.Request;
import dev.serialize.internal.campaign.Worker;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.session.WorkerMessages;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One worker JVM, as the launcher talks to it. */
final class WorkerProcess implements Worker {
  private static final int MAX_LOG_LINES = 30;

  /** A worker that is silent for so long after its deadline cannot even run its watchdog. */
  private static final long FROZEN_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final Process process;
  private final Path progress;
  private final Path log;
  private final Writer requests;
  private final BufferedReader replies;
  private final Runnable onInputWanted;

  /** The latest lines that it printed past the protocol, such as a JVM's crash report. */
  private final Deque<String> noise = new ArrayDeque<>();

  private String engine = "";

  WorkerProcess(List<String> command, Path stem, Runnable onInputWanted) throws IOException {
    this.onInputWanted = onInputWanted;
    progress = Path.of(stem + ".run");
    log = Path.of(stem + ".log");
    process = new ProcessBuilder(command).redirectError(log.toFile()).start();
    requests = new OutputStreamWriter(process.getOutputStream(), UTF_8);
    replies = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8));
  }

  @Override
  public String engine() {
    return engine;
  }

  /** Waits until the worker has the program loaded. If it cannot, that is the user's input. */
  void greet(long number) throws IOException, InterruptedException {
    WorkerMessages.Hello hello =
        new WorkerMessages.Hello(String.valueOf(progress.getParent()), progress.toString(), number);
    if (exchange(hello) == null) {
      throw new UsageException(whyNotStarted());
    }
  }

  private String whyNotStarted() throws IOException {
    List<String> lines =
        printed().stream()
            .filter(
                line ->
                    !line.isBlank()
                        && !line.startsWith("Picked up ")
                        && !line.startsWith("NOTE: ")
                        && !line.contains(" VM warning: "))
            .toList();
    if (lines.stream().anyMatch(line -> line.contains("compilation failed"))) {
      return "the program does not compile:\n" + String.join("\n", lines);
    }
    if (lines.isEmpty() || lines.get(0).startsWith("Usage: java") || process.exitValue() == 0) {
      return "what follows -- names no program; it should end in -jar FILE, a class, -m MODULE or a .java file";
    }
    if (lines.get(0).startsWith("serialize: ")) {
      return lines.get(0).substring("serialize: ".length());
    }
    String first = lines.get(0).replaceFirst("^(Error: |error: )", "");
    String second = lines.size() > 1 ? lines.get(1).strip() : "";
    boolean tellsMore =
        !second.contains("ClassNotFoundException")
            && (second.startsWith("Caused by") || second.startsWith("java.lang."));
    return "cannot start the program: " + first + (tellsMore ? " (" + second + ")" : "");
  }

  @Override
  public Reply ask(Request request) throws IOException, InterruptedException {
    CompletableFuture<Boolean> frozen = new CompletableFuture<>();
    if (request.deadline != Long.MAX_VALUE) {
      var unused =
          frozen
              .completeOnTimeout(true, request.deadline + FROZEN_NANOS, TimeUnit.NANOSECONDS)
              .thenAccept(
                  late -> {
                    if (late) {
                      kill();
                    }
                  });
    }
    try {
      Reply reply = exchange(request);
      return reply != null ? reply : crash(request, frozen.isDone());
    } finally {
      frozen.complete(false);
    }
  }

  private @Nullable Reply exchange(Object request) throws InterruptedException {
    try {
      requests.write(WorkerMessages.encode(request) + "\n");
      requests.flush();
    } catch (IOException e) {
      // It has died, and may still have said why.
    }
    try {
      for (String line = replies.readLine(); line != null; line = replies.readLine()) {
        int mark = line.indexOf(WorkerMessages.MARK);
        if (line.isEmpty()) {
          continue;
        } else if (mark < 0) {
          noise.add(line);
          if (noise.size() > MAX_LOG_LINES) {
            noise.remove();
          }
          continue;
        }
        WorkerMessages.Answer answer =
            WorkerMessages.decode(
                line.substring(mark + WorkerMessages.MARK.length()), WorkerMessages.Answer.class);
        if (!answer.error().isEmpty()) {
          throw new UsageException(answer.error());
        }
        if (answer.reply() != null) {
          engine = answer.engine();
          return answer.reply();
        }
        onInputWanted.run();
      }
    } catch (IOException | JsonParseException e) {
      noise.add("its reply was cut off");
    }
    if (!process.waitFor(5, TimeUnit.SECONDS)) {
      process.destroyForcibly().waitFor();
    }
    // Ctrl-C reaches the workers too, and is no crash: give the launcher time to hear of it.
    if (process.exitValue() == 130 || process.exitValue() == 143) {
      Thread.sleep(1000);
    }
    return null;
  }

  private Reply crash(Request request, boolean cut) throws IOException {
    byte[] noted = Files.exists(progress) ? Files.readAllBytes(progress) : new byte[0];
    long index =
        noted.length == Long.BYTES && request.job == Request.Job.SEEDS
            ? ByteBuffer.wrap(noted).getLong() - request.first
            : 0;
    Reply reply = new Reply();
    reply.spent = true;
    reply.cut = cut;
    reply.tally.runs = index > 0 && index < request.count ? index : 0;
    long seed = request.seedAfter(reply.tally.runs);
    if (cut) {
      return reply;
    }
    List<String> printed = printed();
    boolean memory = printed.stream().anyMatch(line -> line.contains("OutOfMemory"));
    String message =
        "the worker JVM "
            + (memory ? "ran out of memory" : "died with status " + process.exitValue())
            + " at seed "
            + seed;
    Finding finding = Finding.of(Ending.inconclusive(message), seed);
    finding.text =
        "No verdict: "
            + message
            + ".\n"
            + Text.plainLines(
                String.join(
                    "\n",
                    printed.subList(Math.max(0, printed.size() - MAX_LOG_LINES), printed.size())))
            + "\n";
    reply.tally.runs++;
    reply.tally.add(finding);
    return reply;
  }

  private List<String> printed() throws IOException {
    try (InputStream in = Files.newInputStream(log)) {
      in.skipNBytes(Math.max(0, Files.size(log) - (1 << 16)));
      return Stream.concat(
              new String(in.readAllBytes(), Charset.defaultCharset()).lines(), noise.stream())
          .toList();
    }
  }

  /** Asks it to exit, and waits a while. */
  void finish() throws InterruptedException {
    try {
      requests.close();
    } catch (IOException e) {
      return;
    }
    process.waitFor(10, TimeUnit.SECONDS);
  }

  @Override
  public void kill() {
    List<ProcessHandle> children = process.isAlive() ? process.descendants().toList() : List.of();
    process.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
  }
}
