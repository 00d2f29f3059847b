package dev.serialize.internal.session;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.bridge.WorldHooks;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.rewrite.Scope;
import dev.serialize.internal.rewrite.Transformer;
import dev.serialize.internal.runtime.Runner;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.terminal.Commands;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.File;
import java.io.PrintStream;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes over from the JVM's launcher at the moment when it would call the program's main. */
public final class Launch implements WorldHooks.Launcher, Function<ClassLoader, @Nullable Scope> {
  /** Begins the agent's arguments in a JVM that the launcher has started. */
  public static final String WORKER = "worker,";

  /** Begins them in a replay that a search will follow, if it comes to no verdict. */
  public static final String BEFORE_SEARCH = "before-search,";

  private static final String CLASS_PATH = "java.class.path";

  private static @Nullable Launch instance;

  private final boolean isWorker;
  private final boolean isBeforeSearch;
  private final Settings settings;
  private final @Nullable Schedule schedule;
  private final Transformer transformer;
  private final Scope scope;
  private final Runner runner;
  private @Nullable Class<?> mainClass;
  private @Nullable String classPath;

  private Launch(String arguments, Instrumentation instrumentation) {

    transformer = new Transformer(instrumentation, Scope.DEFAULT, this);
    runner = Runner.install(instrumentation, transformer);
    transformer.install();
    transformer.fixClassHashes();
    Debugger.welcome(instrumentation);
    isWorker = arguments.startsWith(WORKER);
    isBeforeSearch = arguments.startsWith(BEFORE_SEARCH);
    Options options =
        Options.parse(
            isWorker || isBeforeSearch
                ? arguments.substring(arguments.indexOf(',') + 1)
                : arguments);
    schedule = options.has(Option.REPLAY) ? ScheduleFile.read(options.path(Option.REPLAY)) : null;
    settings = new Settings(isWorker ? options : BareAgent.complete(options, schedule));
    scope = Harness.scope(settings);
    transformer.setScope(scope);
  }

  public static void prepare(String arguments, Instrumentation instrumentation) {

    Traces.raw = Boolean.getBoolean("serialize.debug");
    Launch launch = new Launch(arguments, instrumentation);
    instance = launch;
    WorldHooks.launcher = launch;
  }

  /** Every loader but the JDK's loads the program. */
  @Override
  public Scope apply(ClassLoader loader) {
    return scope;
  }

  @Override
  public void loading() {
    transformer.beginProgram();
  }

  @Override
  public Class<?> substitute(Class<?> type) {
    if (type.getName().startsWith("com.sun.tools.javac.launcher.")) {
      // It compiles the program, which may use our API, and then comes back to us.
      classPath = System.getProperty(CLASS_PATH, "");
      System.setProperty(CLASS_PATH, classPath + File.pathSeparator + Commands.jar());
      return type;
    }
    mainClass = type;
    return Launch.class;
  }

  /** Called by the JVM in place of the program's. */
  public static void main(String[] arguments) {
    Launch launch = requireNonNull(instance);
    launch.launch(requireNonNull(launch.mainClass), arguments);
  }

  @Override
  public void launch(Class<?> type, String[] arguments) {
    if (classPath != null) {
      System.setProperty(CLASS_PATH, classPath);
    }
    PrintStream err = System.err;
    int status;
    try {
      transformer.checkRewritten(type);

      Harness harness =
          new Harness(
              settings, runner, transformer, type.getClassLoader(), subjectOf(type, arguments));
      status =
          isWorker
              ? new WorkerMain(harness).serve()
              : new BareAgent(harness, schedule, isBeforeSearch).run();
    } catch (UsageException e) {
      err.println("serialize: " + Text.plain(String.valueOf(e.getMessage())));
      status = UsageException.STATUS;
    } catch (Exception | Error e) {
      err.println(
          "serialize: inconclusive: "
              + (e instanceof OutOfMemoryError ? "out of memory: " : "internal error: ")
              + e);
      if (Traces.raw) {
        e.printStackTrace(err);
      }
      status = Verdict.INCONCLUSIVE.status;
    }
    // Other agents write their results in shutdown hooks. The program's have already run.
    System.exit(status);
  }

  /** The schedule of a test has a subject for its main class. */
  private Subject subjectOf(Class<?> type, String[] arguments) throws ReflectiveOperationException {
    if (!Subject.class.isAssignableFrom(type)) {
      return new MainProgram(type.getName(), arguments);
    }
    try {
      return (Subject)
          type.getConstructor(String[].class, boolean.class).newInstance(arguments, isWorker);
    } catch (InvocationTargetException e) {
      throw Internals.rethrow(requireNonNull(e.getCause()));
    }
  }
}
