package dev.serialize.internal.threadsafe;

import dev.serialize.internal.embed.PerLoader;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Spelling;
import dev.serialize.internal.session.Confinement;
import dev.serialize.internal.subject.Expressions;
import dev.serialize.internal.subject.GuessStyle;
import dev.serialize.internal.subject.GuessedCalls;
import dev.serialize.internal.subject.MethodCall;
import dev.serialize.internal.subject.Operations;
import dev.serialize.internal.subject.Pick;
import dev.serialize.internal.subject.SubjectText;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a class for which the user has written no code. */
public final class GuessedSafety {
  /** Stands in the list of methods to skip for all those that are often not atomic. */
  public static final String NON_ATOMIC = "non-atomic";

  static final GuessStyle STYLE =
      new GuessStyle(Integer.class, true, (method, files) -> picks(method));

  private static final int[][] PAIRS = {{1, 1}, {2, 2}, {1, 2}, {2, 1}, {0, 1}, {1, 0}};

  private final Expressions expressions;
  private SubjectText text;
  private GuessedCalls calls;

  /** Names of methods, or {@link #NON_ATOMIC}. */
  public final List<String> skipped = new ArrayList<>();

  public final List<Set<String>> singleThreaded = new ArrayList<>();

  /** In a sweep, the folder in which the class may write; otherwise null. */
  public @Nullable Path scratch;

  private @Nullable Confinement confinement;

  /** Throws a {@link UsageException} if the text does not fit the class. */
  public GuessedSafety(SubjectText text, Expressions expressions) throws IOException {
    this.text = text;
    this.expressions = expressions;
    calls = new GuessedCalls(text, STYLE, expressions, expressions.loader());
  }

  /** Small numbers that often meet. A primitive may be an index, and so is 0 at times. */
  private static List<List<Pick>> picks(Method method) {
    Class<?>[] types = method.getParameterTypes();
    List<List<Pick>> all = new ArrayList<>();
    for (int[] pair : PAIRS) {
      List<Pick> picks = new ArrayList<>();
      for (int i = 0; i < types.length; i++) {
        int number =
            i < 2
                ? pair[i]
                : pair[1] == 1 && types[i] == types[1] && !types[i].isPrimitive() ? 2 : 1;
        boolean second = number == 2;
        picks.add(
            new Pick(
                number == 0 && !types[i].isPrimitive() ? 1 : number,
                second ? "b" : "a",
                second ? 1 : 0));
      }
      all.add(picks);
    }
    // The calls with bare arguments stay, since stored schedules name them.
    return Stream.of(Pick.Filling.values())
        .flatMap(
            filling ->
                all.stream().map(picks -> picks.stream().map(pick -> pick.with(filling)).toList()))
        .distinct()
        .toList();
  }

  static SafetySpec<Object> spec(GuessedCalls calls, Operations.Factory<Object> factory) {
    SafetySpec<Object> spec = calls.addTo(new SafetySpec<>(factory));
    MethodCall describing = calls.describing();
    if (describing != null) {
      spec.add(describing.label(), describing);
      spec.lastResort.add(describing.method().getName());
    }
    return spec;
  }

  /** Says what it has guessed, and checks. */
  public SafetyResult conduct(Options options, Consumer<String> remarks) throws IOException {
    SafetySpec<Object> spec = spec(calls, calls::create);
    spec.singleThreaded.addAll(singleThreaded);
    spec.check();
    Set<String> methods = Operations.methodsOf(spec.operations.keySet());
    for (String method : skipped) {
      if (!method.equals(NON_ATOMIC)
          && !methods.contains(method)
          && !calls.skipped.contains(method)
          && scratch == null) {
        throw new UsageException(
            "there is no method '"
                + Text.plain(method)
                + "' to skip"
                + Spelling.suggest(method, List.copyOf(methods), ""));
      }
    }
    if (!text.creation().contains("(") && calls.subject.source().matches("(?s).*\\(.+\\)")) {
      remarks.accept("the object is " + calls.subject.source());
    }
    if (!spec.protocols.isEmpty() && text.protocol().isEmpty()) {
      remarks.accept(
          "protocol, by the names: "
              + calls.chains().stream()
                  .map(chain -> String.join(" then ", chain))
                  .collect(Collectors.joining("; ")));
    }
    if (text.calls().isEmpty() && confinement == null) {
      confinement = Confinement.install(scratch);
    }
    PerLoader<SafetySpec<?>> source = calls.inRuns(own -> spec(own, () -> create(own)));
    SafetySearch search = new SafetySearch(text.creation(), spec, source, options, confinement);
    search.opensJdk =
        calls.operations.values().stream()
            .anyMatch(call -> call.method().getDeclaringClass().getClassLoader() == null);
    search.skipsOnBreach = scratch != null;
    search.remarks = remarks;
    search.command = calls.replayedBy(ScenarioMain.class);
    calls.skipped.forEach(method -> search.leaveOut(method, "no argument could be guessed"));
    methods.stream()
        .filter(
            method ->
                skipped.contains(method)
                    || skipped.contains(NON_ATOMIC) && Traits.isNonAtomic(method))
        .forEach(method -> search.leaveOut(method, "skipped"));
    SafetyResult result = search.conduct(calls.loader);
    // A semaphore without permits is released first, whatever its names suggest.
    List<List<String>> kept =
        calls.chains().stream()
            .filter(chain -> result.called.contains(chain.get(1)) || search.isLeftOut(chain))
            .toList();
    if (result.summary.verdict() != Verdict.FAIL
        && text.protocol().isEmpty()
        && kept.size() < calls.chains().size()) {
      remarks.accept("under that protocol some methods are never called, so once more without it");
      text = text.withProtocols(kept);
      calls = new GuessedCalls(text, STYLE, expressions, expressions.loader());
      return conduct(options.after(result.summary.seconds), remarks);
    }
    if (result.witness != null) {
      result.test = TestSource.of(calls, spec, result.witness.scenario(), options);
    }
    return result;
  }

  /** A constructor whose arguments the user has written may do as it likes. */
  private Object create(GuessedCalls own) throws Throwable {
    Confinement lifted = text.creation().contains("(") ? confinement : null;
    if (lifted == null) {
      return own.create();
    }
    lifted.setLifted(true);
    try {
      return own.create();
    } finally {
      lifted.setLifted(false);
    }
  }
}
