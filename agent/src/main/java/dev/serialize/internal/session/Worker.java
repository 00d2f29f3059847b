package dev.serialize.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.search.Search;
import dev.serialize.internal.text.UsageException;
import java.io.BufferedReader;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A JVM that makes runs for the launcher, until its standard input ends. */
final class Worker {

  private final Stage stage;
  private @Nullable Affinity affinity;
  private final Tallier tallier;
  private @Nullable Search search;
  private final BufferedReader requests =
      new BufferedReader(new InputStreamReader(new FileInputStream(FileDescriptor.in), UTF_8));
  private final OutputStream replies = new FileOutputStream(FileDescriptor.out);
  private final byte[] seedBytes = new byte[Long.BYTES];
  private @Nullable RandomAccessFile progress;
  private volatile Protocol.Reply reply = new Protocol.Reply();

  Worker(Stage stage) {
    this.stage = stage;
    tallier = new Tallier(stage);
  }

  int serve() throws IOException {
    Watchdog.watch(stage.settings, this::giveUp);
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      Protocol.Request request = Protocol.decode(line, Protocol.Request.class);
      long start = System.nanoTime();
      reply = new Protocol.Reply();
      try {
        switch (request.ask) {
          case HELLO -> hello(request);
          case SEEDS -> seeds(request);
          case EXPLORE -> explore(request);
          case FOLLOW -> follow(request);
          case EXPLAIN -> explain(request);
        }
      } catch (UsageException e) {
        reply.error = String.valueOf(e.getMessage());
      }
      if (affinity != null
          && request.ask != Protocol.Ask.EXPLAIN
          && stage.engine().equals("threads")) {
        affinity.note(reply.tally.runs, System.nanoTime() - start);
      }
      stage.addWarnings(reply.tally);
      reply.engine = stage.engine();
      send(reply);
    }
    stage.cleanUp();
    return 0;
  }

  private void hello(Protocol.Request request) throws IOException {
    progress = new RandomAccessFile(request.progress, "rw");
    affinity = new Affinity(request.number);
    stage.repeatInto(
        Streams.ofWholeJvm(new SharedInput(new File(request.folder), this::askForInput)));
  }

  private void askForInput() {
    Protocol.Reply interim = new Protocol.Reply();
    interim.wantsInput = true;
    send(interim);
  }

  private void seeds(Protocol.Request request) throws IOException {
    long start = System.nanoTime();
    boolean goesOn = true;
    for (long i = 0;
        i < request.count && goesOn && (i == 0 || System.nanoTime() - start < request.nanos);
        i++) {
      long seed = request.seed + i * request.stride;
      note(seed);
      goesOn = tallier.sample(seed, reply.tally) && !tallier.hasSpoiltJvm();
    }
    reply.spoilsJvm = tallier.hasSpoiltJvm();
  }

  private void explore(Protocol.Request request) {
    if (search == null) {
      search = new Search(stage.settings.options);
    }
    long start = System.nanoTime();
    boolean keepsGoing = stage.settings.options.flag(Option.KEEP_GOING);
    Tally tally = reply.tally;
    while (!search.isExhausted()
        && tally.runs < request.count
        && System.nanoTime() - start < request.nanos
        && (keepsGoing || tally.findings.isEmpty())
        && !tallier.hasSpoiltJvm()) {
      search.feed(tallier.follow(search.next(), tally));
    }
    reply.exhausted = search.isExhausted();
    reply.gap = search.gap();
    reply.spoilsJvm = tallier.hasSpoiltJvm();
  }

  private void follow(Protocol.Request request) {
    reply.execution = tallier.follow(requireNonNull(request.guide), reply.tally);
    reply.spoilsJvm = tallier.hasSpoiltJvm();
  }

  private void explain(Protocol.Request request) throws IOException {
    note(request.seed);
    Settings settings = stage.settings;
    List<Segment> steps =
        request.steps.isEmpty()
            ? null
            : ScheduleFile.parse(request.steps, "the schedule").segments();
    Trial trial =
        stage.run(
            () ->
                steps == null
                    ? Plans.sample(settings, request.seed, true)
                    : Plans.replay(settings, request.seed, steps, true));
    if (trial.ending().verdict() == Verdict.FAIL) {
      new Explainer(stage).file(trial, request.command, Path.of(request.stem), reply.tally::add);
    }
  }

  private void note(long seed) throws IOException {
    RandomAccessFile file = requireNonNull(progress);
    ByteBuffer.wrap(seedBytes).putLong(seed);
    file.seek(0);
    file.write(seedBytes);
  }

  private void giveUp(Finding finding) {
    finding.output = stage.transcript();
    reply.tally.runs++;
    reply.tally.add(finding);
    reply.spent = true;
    send(reply);
    Runtime.getRuntime().halt(Verdict.INCONCLUSIVE.status);
  }

  private synchronized void send(Protocol.Reply message) {
    try {
      replies.write((Protocol.MARK + Protocol.encode(message) + "\n").getBytes(UTF_8));
    } catch (IOException launcherIsGone) {
      Runtime.getRuntime().halt(Verdict.INCONCLUSIVE.status);
    }
  }
}
