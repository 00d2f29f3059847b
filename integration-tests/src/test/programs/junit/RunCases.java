import java.util.*;
import org.junit.platform.engine.*;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.*;
import org.junit.platform.launcher.core.*;

/** Runs the nested classes of JUnitCases that the arguments name, and prints a line for each test. */
public class RunCases {
  public static void main(String[] args) {
    LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
    for (String name : args) request.selectors(DiscoverySelectors.selectClass("JUnitCases$" + name));
    List<String> lines = Collections.synchronizedList(new ArrayList<>());
    LauncherFactory.create().execute(request.build(), new TestExecutionListener() {
      @Override public void executionFinished(TestIdentifier test, TestExecutionResult result) {
        String message = result.getThrowable().map(Throwable::toString).orElse("");
        if (test.isTest() || !message.isEmpty()) lines.add(test.getLegacyReportingName() + " " + result.getStatus() + " " + message.replace('\n', '|'));
      }
    });
    lines.forEach(System.out::println);
  }
}
