import java.util.*;
import org.junit.platform.engine.*;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.*;
import org.junit.platform.launcher.core.*;

/** Runs the classes that the arguments name, and prints a line for each test. The properties "engine" and "tag" leave out all others, and "rows" adds one row of a template. */
public class RunClasses {
  public static void main(String[] args) {
    LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
    for (String name : args) request.selectors(DiscoverySelectors.selectClass(name));
    if (System.getProperty("engine") != null) request.filters(EngineFilter.includeEngines(System.getProperty("engine")));
    if (System.getProperty("tag") != null) request.filters(TagFilter.includeTags(System.getProperty("tag")));
    if (System.getProperty("rows") != null) {
      request.selectors(DiscoverySelectors.selectIteration(DiscoverySelectors.selectMethod("SameCases$Some#row(int)"), Integer.getInteger("rows")));
    }
    LauncherSession session = LauncherFactory.openSession();
    session.getStore().put(org.junit.platform.engine.support.store.Namespace.GLOBAL, "port", 8080);
    List<String> lines = Collections.synchronizedList(new ArrayList<>());
    session.getLauncher().execute(request.build(), new TestExecutionListener() {
      @Override public void executionSkipped(TestIdentifier test, String reason) { lines.add(test.getDisplayName() + " SKIPPED " + reason); }

      @Override public void executionFinished(TestIdentifier test, TestExecutionResult result) {
        String message = result.getThrowable().map(Throwable::toString).orElse("");
        if (test.isTest() || !message.isEmpty()) {
          lines.add(test.getDisplayName().replaceFirst("^(test|OlderCases.)(?=fails)", "") + " " + result.getStatus() + " " + message.replace('\n', '|'));
        }
      }
    });
    session.close();
    lines.forEach(System.out::println);
    // As a build tool does. A run that was given up has left its threads.
    System.exit(0);
  }
}
