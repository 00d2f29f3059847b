package dev.serialize.internal.junit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serialize.internal.runtime.Program;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.text.UsageException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.opentest4j.TestAbortedException;

/**
 * The main class in the schedule of a test, by which the launcher takes the test for a program.
 * Stored schedules name this class and hold its arguments, so both stay as they are.
 */
public final class TestMain implements Subject.Test {
  /** What a command line may not pass on unchanged, and the marks of the encoding. */
  private static final Pattern UNSAFE = Pattern.compile("[^ -~]+|[%+\"]");

  private final List<String> words;
  private final boolean isSearched;

  /** In a search, a run that fails an assumption is passed over. */
  public TestMain(String[] arguments, boolean isSearched) {
    words = Stream.of(arguments).map(word -> URLDecoder.decode(word, UTF_8)).toList();
    this.isSearched = isSearched;
    if (Platform.hasSessions()) {
      Runtime.getRuntime().addShutdownHook(new Thread(SessionStore.openOwn()));
    }
  }

  /** The agent takes the place of this method. */
  public static void main(String[] arguments) {
    System.err.println("serialize: this needs the agent: java -jar serialize.jar replay FILE");
    System.exit(UsageException.STATUS);
  }

  /** Takes the file that has the JVM's arguments, which are of one machine only. */
  static List<String> command(Path jvm, TestSubject subject) {
    return Stream.concat(
            Stream.of("@" + jvm, TestMain.class.getName()),
            subject.words().stream()
                .map(UNSAFE::matcher)
                .map(word -> word.replaceAll(part -> URLEncoder.encode(part.group(), UTF_8))))
        .toList();
  }

  /** The reverse of {@link TestSubject#words}. */
  static TestSubject parse(List<String> words, ClassLoader loader, Map<String, String> parameters) {
    try {
      return words.get(0).equals(PlainTest.WORD)
          ? PlainTest.parse(words, loader)
          : EngineTest.parse(words, parameters);
    } catch (ReflectiveOperationException | RuntimeException e) {
      throw new UsageException("cannot find the test on the class path: " + e, e);
    }
  }

  @Override
  public boolean mayExit() {
    return false;
  }

  @Override
  public Program in(ClassLoader loader) {
    Map<String, String> parameters =
        Launchers.parameters(
            LauncherDiscoveryRequestBuilder.request().build().getConfigurationParameters());
    Program test = parse(words, loader, parameters).in(loader);
    return () -> {
      try {
        test.run();
      } catch (TestAbortedException abort) {
        if (!isSearched) {
          throw new UsageException("the test was not executed: " + abort.getMessage(), abort);
        }
      }
    };
  }
}
