package dev.serialize.internal.junit;

import dev.serialize.internal.rewrite.Scope;
import dev.serialize.internal.runtime.Program;
import dev.serialize.internal.runtime.Run;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestEngine;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.opentest4j.TestAbortedException;

/** A test that its own engine finds and executes anew in each run, in the run's classes. */
final class EngineTest implements TestSubject {
  /** Tells {@link InterleavedExtension} inside a run the ID of the target, or {@link #LISTING}. */
  static final String INSIDE = "dev.serialize.inside";

  static final String LISTING = "listing";

  private static final String AFTER = "after";
  private static final String METHOD = "method";

  /** The engine has decided not to execute the test. */
  static final class Skipped extends TestAbortedException {
    private static final long serialVersionUID = 1;

    Skipped(String reason) {
      super(reason);
    }
  }

  /** The engine has not come to the test. */
  static final class Missing extends TestAbortedException {
    private static final long serialVersionUID = 1;

    Missing() {
      super("its engine did not find the test inside a run; its name may differ from run to run");
    }
  }

  /** The tests and containers that the latest run has made below the target. */
  final List<TestIdentifier> made = new ArrayList<>();

  /** Which of the target's tests has failed last, if it has several. */
  @Nullable String failedPart;

  private final TestEngine engine;
  private final UniqueId target;
  private final List<UniqueId> before;
  private final @Nullable List<UniqueId> methods;
  private final Map<String, String> parameters;
  private final List<DiscoverySelector> selectors = new ArrayList<>();

  /**
   * Makes a subject.
   *
   * @param target the test or container whose result counts
   * @param before the tests to execute before it
   */
  EngineTest(TestCase test, UniqueId target, List<UniqueId> before) {
    this(test.engine, test.parameters, target, before, test.methods);
  }

  private EngineTest(
      TestEngine engine,
      Map<String, String> given,
      UniqueId target,
      List<UniqueId> before,
      @Nullable List<UniqueId> methods) {
    this.engine = engine;
    this.target = target;
    this.before = before;
    this.methods = methods;
    parameters = new HashMap<>(given);
    parameters.put(INSIDE, target.toString());
    before.forEach(id -> selectors.add(DiscoverySelectors.selectUniqueId(id)));
    selectors.add(DiscoverySelectors.selectUniqueId(target));
  }

  /** The ID of its target, and then each other ID after a word that says what it is. */
  @Override
  public List<String> words() {
    List<String> words = new ArrayList<>(List.of(target.toString()));
    before.forEach(id -> words.addAll(List.of(AFTER, id.toString())));
    if (methods != null) {
      methods.forEach(id -> words.addAll(List.of(METHOD, id.toString())));
    }
    return words;
  }

  static EngineTest parse(List<String> words, Map<String, String> parameters) {
    UniqueId target = UniqueId.parse(words.get(0));
    List<UniqueId> before = new ArrayList<>();
    List<UniqueId> methods = new ArrayList<>();
    for (int i = 1; i < words.size(); i += 2) {
      (words.get(i).equals(AFTER) ? before : methods).add(UniqueId.parse(words.get(i + 1)));
    }
    TestEngine engine = Launchers.engine(target.getEngineId().orElse(""));
    return new EngineTest(engine, parameters, target, before, methods.isEmpty() ? null : methods);
  }

  /** Has a template or factory make its tests, and executes none of them. */
  static EngineTest listing(TestCase container) {
    EngineTest listing = new EngineTest(container, container.id, List.of());
    listing.parameters.put(INSIDE, LISTING);
    if (!Boolean.parseBoolean(listing.parameters.put(Launchers.AUTODETECTION, "true"))) {
      listing.parameters.put(
          "junit.jupiter.extensions.autodetection.include", InterleavedExtension.class.getName());
    }
    return listing;
  }

  /** Jupiter takes the assumptions of JUnit 4 too. */
  static boolean isAssumption(Throwable thrown) {
    return thrown instanceof TestAbortedException
        || thrown.getClass().getName().endsWith(".AssumptionViolatedException");
  }

  static void blameUnlessAssumption(Throwable thrown) {
    if (!isAssumption(thrown)) {
      Run.blame(thrown);
    }
  }

  @Override
  public Program in(ClassLoader loader) {
    boolean isTool = !Scope.DEFAULT.isProgram(engine.getClass().getName().replace('.', '/'));
    Launcher shared = isTool ? Launchers.of(engine) : null;
    return () -> {
      Launcher launcher =
          shared != null
              ? shared
              : Launchers.of(
                  loader
                      .loadClass(engine.getClass().getName())
                      .asSubclass(TestEngine.class)
                      .getConstructor()
                      .newInstance());
      made.clear();
      Outcome outcome = new Outcome();
      launcher.execute(
          LauncherDiscoveryRequestBuilder.request()
              .selectors(selectors)
              .filters((PostDiscoveryFilter) this::filter)
              .configurationParameters(parameters)
              .build(),
          outcome);
      outcome.rethrow();
    };
  }

  private FilterResult filter(TestDescriptor test) {
    UniqueId id = test.getUniqueId();
    return FilterResult.includedIf(
        methods == null || !id.hasPrefix(target) || Templates.isAmong(id, methods));
  }

  /** Hears how the target ends, and the containers around it. */
  private final class Outcome implements TestExecutionListener {
    private @Nullable Throwable failure;
    private @Nullable TestAbortedException abort;
    private boolean passed;

    private boolean isInside(TestIdentifier test) {
      return UniqueId.parse(test.getUniqueId()).hasPrefix(target);
    }

    private boolean counts(TestIdentifier test) {
      return isInside(test) || target.hasPrefix(UniqueId.parse(test.getUniqueId()));
    }

    @Override
    public void dynamicTestRegistered(TestIdentifier test) {
      if (isInside(test)) {
        made.add(test);
      }
    }

    @Override
    public void executionSkipped(TestIdentifier test, String reason) {
      if (counts(test)) {
        abort = new Skipped(String.valueOf(reason));
      }
    }

    @Override
    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
      if (!counts(test)) {
        return;
      }
      Throwable thrown = result.getThrowable().orElse(null);
      switch (result.getStatus()) {
        case SUCCESSFUL ->
            passed |=
                isInside(test)
                    && (test.isTest() || abort == null || LISTING.equals(parameters.get(INSIDE)));
        case ABORTED ->
            abort =
                thrown instanceof TestAbortedException own
                    ? own
                    : new TestAbortedException(
                        thrown == null ? "aborted" : thrown.getMessage(), thrown);
        case FAILED -> {
          if (failure == null) {
            failure =
                thrown != null ? thrown : new AssertionError(test.getDisplayName() + " failed");
            failedPart = made.contains(test) ? test.getDisplayName() : null;
            // What the clean-up runs into, such as a join that never ends, must not hide this.
            Run.blame(failure);
          }
        }
      }
    }

    void rethrow() throws Throwable {
      if (failure != null) {
        throw failure;
      } else if (!passed) {
        throw abort != null ? abort : new Missing();
      }
    }
  }
}
