package dev.serialize.internal.session;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.runtime.HeapInspector;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.runtime.Run;
import dev.serialize.internal.schedule.Recorder;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.step.Interactive;
import dev.serialize.internal.step.Prompt;
import dev.serialize.internal.step.Session;
import dev.serialize.internal.terminal.Terminal;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** {@code strategy=interactive}: makes the runs of a user's session. */
final class Stepping implements Session.Host {
  private final Harness harness;
  private final @Nullable Schedule schedule;
  private final long seed;
  private final Prompt prompt;
  private final Session session;
  private @Nullable Recorder recorder;
  private @Nullable RunResult ended;

  Stepping(Harness harness, @Nullable Schedule schedule) {
    this.harness = harness;
    this.schedule = schedule;
    seed = harness.settings.options.number(Option.SEED);
    Charset charset = Charset.defaultCharset();
    prompt =
        new Prompt(
            new BufferedReader(
                new InputStreamReader(new FileInputStream(FileDescriptor.in), charset)),
            new PrintStream(new FileOutputStream(FileDescriptor.err), true, charset),
            !Terminal.isStandardInput());
    session = new Session(prompt, seed, schedule);
  }

  /** Returns the last run, whose report the user has seen. */
  RunResult run() {
    prompt.say(
        "Pick a thread by its number, or press Enter for the suggested one. 'help' lists more.");
    while (true) {
      RunResult result = attempt();
      if (session.hasQuit()) {
        return result;
      }
      if (!session.isGoingBack()) {
        ended = result;
        prompt.say(
            "\n"
                + (result.passed()
                    ? "The run has passed."
                    : Terminal.show(new Explainer(harness).describe(result).text)));
        if (!session.offerToGoBack(this)) {
          return result;
        }
      }
    }
  }

  private RunResult attempt() {
    ended = null;
    harness.cleanUp();
    // Standard input carries the user's commands.
    System.setIn(InputStream.nullInputStream());
    System.setOut(once(FileDescriptor.out));
    System.setErr(once(FileDescriptor.err));
    Interactive strategy = new Interactive(session, this, new HeapInspector());
    Rules.Mode mode = schedule == null ? Rules.Mode.SAMPLE : Rules.Mode.EXACT;
    Plan plan = Plans.of(harness.settings, seed, mode, strategy, true, strategy.listener());
    for (Listener listener : plan.listeners()) {
      recorder = listener instanceof Recorder found ? found : recorder;
    }
    RunResult result = harness.attempt(plan, true);
    strategy.finish();
    Explainer.closeTrace(result);
    return result;
  }

  /** A stream that does not print again what the user has seen before going back. */
  private PrintStream once(FileDescriptor descriptor) {
    OutputStream real = new FileOutputStream(descriptor);
    OutputStream filter =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            write(new byte[] {(byte) b}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            if (!session.isRepeating()) {
              real.write(bytes, offset, length);
            }
          }
        };
    return new PrintStream(filter, true, Charset.defaultCharset());
  }

  @Override
  public void save(Path file) {
    Recorder steps = requireNonNull(recorder);
    if (!steps.isComplete()) {
      throw new UsageException(
          "a schedule holds at most " + Text.count(Recorder.MAX_SEGMENTS, "segment"));
    }
    FailureKind kind = ended == null ? null : ended.ending().kind();
    ScheduleFile.write(
        new Schedule(
            harness.settings.ofRun(seed),
            OwnCommand.javaArguments(),
            kind == null ? "" : kind.label(),
            ended == null ? steps.segmentsUntilNow() : steps.segments()),
        file);
  }

  @Override
  public boolean canRepeat() {
    Run run = ended == null ? Run.published() : ended.run();
    return run != null && !run.spoiltJvm();
  }
}
