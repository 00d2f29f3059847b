import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Executes the JUnit test that the property {@code test} names, for tools that want a main method. */
public class RunsATest {
  public static void main(String[] args) {
    Thread.currentThread().setContextClassLoader(RunsATest.class.getClassLoader());
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create().execute(
        LauncherDiscoveryRequestBuilder.request().selectors(DiscoverySelectors.selectMethod(System.getProperty("test"))).build(), listener);
    if (listener.getSummary().getTestsSucceededCount() != 1) {
      throw new AssertionError(listener.getSummary().getFailures().stream().map(failure -> failure.getException()).toList());
    }
  }
}
