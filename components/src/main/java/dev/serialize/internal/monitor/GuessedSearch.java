package dev.serialize.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.drive.RunControl;
import dev.serialize.internal.model.Frames;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.review.Review;
import dev.serialize.internal.subject.Expressions;
import dev.serialize.internal.subject.GuessedCalls;
import dev.serialize.internal.subject.Operations;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Explores a class for which the user has written no code. */
public final class GuessedSearch {
  /** What the JVM throws for a slip in the code, and no method throws to refuse a call. */
  private static final List<Class<?>> SLIPS =
      List.of(
          NullPointerException.class,
          IndexOutOfBoundsException.class,
          ArithmeticException.class,
          ClassCastException.class,
          NegativeArraySizeException.class,
          ArrayStoreException.class,
          java.util.ConcurrentModificationException.class);

  private final MonitorRequest request;
  private final Expressions expressions;

  private final GuessedCalls guessed;
  private final Set<String> refusals = new HashSet<>();

  /** Throws a {@link UsageException} if the request does not fit the class. */
  public GuessedSearch(MonitorRequest request, Expressions expressions) throws IOException {
    this.request = request;
    this.expressions = expressions;
    guessed =
        new GuessedCalls(
            request.subject(), MonitorRequest.STYLE, expressions, expressions.loader());
  }

  /** Says what it is about to call, and explores. */
  public ExplorerResult conduct(Options options, Consumer<String> remarks) throws IOException {
    MonitorSpec<Object> spec = request.spec(guessed);
    remarks.accept("calls: " + String.join(", ", spec.operations.keySet()));
    if (!spec.protocols.isEmpty()) {
      remarks.accept(
          "protocol"
              + (request.subject().protocol().isEmpty() ? ", by the names" : "")
              + ": "
              + spec.protocols.stream()
                  .map(protocol -> String.join(" then ", protocol))
                  .collect(Collectors.joining("; ")));
    }
    MonitorSearch search =
        new MonitorSearch(
            request.subject().creation(), guessed.inRuns(request::spec), spec, options);
    search.command = guessed.replayedBy(PathMain.class);
    search.excuses = this::excuse;
    ExplorerResult explored = search.conduct(guessed.loader);
    Summary summary = explored.summary();
    if (explored.graph().size() == 0 && explored.thrown() != null) {
      throw new UsageException(
          Text.plain(
              request.subject().creation() + " threw " + RunControl.describe(explored.thrown())));
    }
    List<String> uncalled =
        spec.operations.keySet().stream().filter(name -> !search.called.contains(name)).toList();
    if (summary.verdict() == Verdict.PASS && request.subject().protocol().isEmpty()) {
      // A semaphore without permits is released first, whatever its names suggest.
      List<List<String>> kept =
          guessed.chains().stream()
              .filter(chain -> Operations.methodsOf(search.called).contains(chain.get(1)))
              .toList();
      if (kept.size() < guessed.chains().size()) {
        remarks.accept(
            "under that protocol nothing gets to call "
                + String.join(", ", uncalled)
                + ", so once more without it");
        return new GuessedSearch(request.with(request.subject().withProtocols(kept)), expressions)
            .conduct(options.after(summary.seconds), remarks);
      }
    }
    if (summary.verdict() == Verdict.FAIL
        && spec.protocols.isEmpty()
        && request.subject().protocol().isEmpty()) {
      remarks.accept(
          "any thread may call any method here; --protocol says which must follow which");
    }
    if (!guessed.skipped.isEmpty()) {
      summary.complete = false;
      summary.tally.warn(
          "not called, for want of a simple argument: " + String.join(", ", guessed.skipped));
    }
    if (summary.verdict() == Verdict.PASS) {
      summary.details.computeIfPresent(
          "coverage", (key, coverage) -> scope(search, summary) + coverage);
    }
    return explored;
  }

  /** Begins the line of a pass where the class is one for {@code threadsafe}; otherwise empty. */
  private String scope(MonitorSearch search, Summary summary) {
    boolean unguarded =
        summary.tally.hasRace()
            || Review.hasUnguardedState(guessed.loader, guessed.subject.raw().getName());
    if (!unguarded && search.sawWaiter) {
      return "";
    }
    return "only for waiting and waking. "
        + (unguarded ? "This class has state that no lock guards" : "No call of this class waits")
        + ", so the command for it is:\n    "
        + Text.shell(
            List.of(
                "serialize",
                "threadsafe",
                "-cp",
                expressions.classPath().text(),
                request.subject().creation()))
        + "\n  Explored: ";
  }

  /** Without a specification, an exception may be how the class says "not now" or "not this". */
  private String excuse(PathResult pathResult) {
    Throwable thrown = requireNonNull(pathResult.thrown);
    String operation = pathResult.violations.get(0).name();
    String refusal = operation + " " + thrown.toString().replaceAll("-?[0-9]+", "");
    boolean lacksLock =
        thrown instanceof IllegalMonitorStateException
            && "current thread is not owner".equals(thrown.getMessage());
    if (request.strict() || thrown instanceof Error || lacksLock) {
      return "";
    }
    StackTraceElement[] frames = thrown.getStackTrace();
    boolean ownCode =
        frames.length == 0
            || Frames.isProgram(frames[0])
            || request.subject().creation().startsWith("java.");
    boolean deliberate = ownCode && SLIPS.stream().noneMatch(slip -> slip.isInstance(thrown));
    boolean badGuess =
        pathResult.path.size() == 1
            && operation.contains("(")
            && request.subject().calls().isEmpty()
            && !(thrown instanceof NullPointerException);
    if (!(thrown instanceof RuntimeException)
        || pathResult.atOnce && pathResult.unchanged && (deliberate || badGuess)) {
      refusals.add(refusal);
    }
    return refusals.contains(refusal)
        ? "; taken for a refusal of the call, which --strict makes an error"
        : "";
  }
}
