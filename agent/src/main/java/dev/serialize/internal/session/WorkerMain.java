package dev.serialize.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.campaign.Reply;
import dev.serialize.internal.campaign.Request;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.text.UsageException;
import java.io.BufferedReader;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** A JVM that makes runs for the launcher, until its standard input ends. */
final class WorkerMain {
  private static final byte[] EMPTY_LINE = {'\n'};

  private final Harness harness;
  private final LocalWorker worker;
  private final BufferedReader requests =
      new BufferedReader(new InputStreamReader(new FileInputStream(FileDescriptor.in), UTF_8));
  private final OutputStream answers = new FileOutputStream(FileDescriptor.out);
  private @Nullable ProgressFile progress;

  WorkerMain(Harness harness) {
    this.harness = harness;
    worker = new LocalWorker(harness, run -> requireNonNull(progress).write(run), this::isSpoilt);
  }

  int serve() throws IOException {
    Watchdog.watch(harness, this::giveUp);
    Thread pulse = new Thread(null, this::keepInTouch, "serialize-pulse", 0, false);
    pulse.setDaemon(true);
    pulse.start();
    String line = requests.readLine();
    try {
      if (line != null) {
        serve(WorkerMessages.decode(line, WorkerMessages.Hello.class));
      }
    } catch (UsageException e) {
      send(null, String.valueOf(e.getMessage()));
    }
    harness.cleanUp();
    return 0;
  }

  private void serve(WorkerMessages.Hello hello) throws IOException {
    progress = new ProgressFile(hello.progress());
    Affinity affinity = new Affinity(hello.number());
    harness.repeatInto(
        Streams.ofWholeJvm(new SharedInput(new File(hello.folder()), () -> send(null, ""))));
    send(new Reply(), "");
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      Request request = WorkerMessages.decode(line, Request.class);
      long start = System.nanoTime();
      Reply reply = worker.ask(request);
      reply.spoilsJvm = isSpoilt();
      if (request.job != Request.Job.EXPLAIN && harness.engine().equals("threads")) {
        affinity.note(reply.tally.runs, System.nanoTime() - start);
      }
      send(reply, "");
    }
  }

  private boolean isSpoilt() {
    return worker.hasSpoiltJvm();
  }

  private void giveUp(Finding finding) {
    Reply reply = worker.reply;
    if (Deadline.hasCut(finding)) {
      reply.cut = true;
    } else {
      finding.output = harness.transcript();
      reply.tally.runs++;
      reply.tally.add(finding);
    }
    reply.spent = true;
    send(reply, "");
    Runtime.getRuntime().halt(Verdict.INCONCLUSIVE.status);
  }

  /** A write fails as soon as the launcher is gone, however it has ended. */
  private void keepInTouch() {
    while (true) {
      Internals.park(Watchdog.PERIOD_NANOS);
      write(EMPTY_LINE);
    }
  }

  private void send(@Nullable Reply reply, String error) {
    String line = WorkerMessages.encode(new WorkerMessages.Answer(reply, harness.engine(), error));
    write((WorkerMessages.MARK + line + "\n").getBytes(UTF_8));
  }

  private synchronized void write(byte[] line) {
    try {
      answers.write(line);
    } catch (IOException launcherIsGone) {
      ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
      Runtime.getRuntime().halt(Verdict.INCONCLUSIVE.status);
    }
  }
}
