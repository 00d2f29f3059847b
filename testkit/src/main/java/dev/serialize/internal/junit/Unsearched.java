package dev.serialize.internal.junit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.EngineExecutionListener;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.reporting.ReportEntry;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;

/**
 * The other tests of a class that is searched only in part. Their own engine executes them as they
 * are, and they are reported with the searched ones. Surefire would else write two reports for the
 * class, of which the second hides the failures of the first.
 */
final class Unsearched implements TestExecutionListener {
  private final UniqueId root;
  private final EngineExecutionListener listener;

  /** By the ID in their own engine. */
  private final Map<String, TestNode> nodes = new HashMap<>();

  private TestExecutionResult ofContainer = TestExecutionResult.successful();

  Unsearched(UniqueId root, EngineExecutionListener listener) {
    this.root = root;
    this.listener = listener;
  }

  /** Takes some children of one container, and returns how its set-up and clean-up have ended. */
  TestExecutionResult execute(List<TestNode> tests) {
    List<DiscoverySelector> selectors = new ArrayList<>();
    TestCase any = null;
    for (TestNode node : tests) {
      if (node.unsearched != null) {
        any = node.unsearched;
        nodes.put(any.id.toString(), node);
        (node.chosen.isEmpty() ? List.of(any.id) : node.chosen)
            .forEach(id -> selectors.add(DiscoverySelectors.selectUniqueId(id)));
      }
    }
    if (any != null) {
      Launchers.of(any.engine)
          .execute(
              LauncherDiscoveryRequestBuilder.request()
                  .selectors(selectors)
                  .configurationParameters(any.parameters)
                  .build(),
              this);
    }
    return ofContainer;
  }

  @Override
  public void dynamicTestRegistered(TestIdentifier test) {
    TestNode parent = nodes.get(test.getParentId().orElse(""));
    if (parent != null) {
      TestNode node = new TestNode(root, test, null);
      parent.addChild(node);
      nodes.put(test.getUniqueId(), node);
      listener.dynamicTestRegistered(node);
    }
  }

  @Override
  public void executionSkipped(TestIdentifier test, String reason) {
    UniqueId skipped = UniqueId.parse(test.getUniqueId());
    nodes.forEach(
        (id, node) -> {
          if (UniqueId.parse(id).hasPrefix(skipped)) {
            listener.executionSkipped(node, reason);
          }
        });
  }

  @Override
  public void executionStarted(TestIdentifier test) {
    TestNode node = nodes.get(test.getUniqueId());
    if (node != null) {
      listener.executionStarted(node);
    }
  }

  @Override
  public void reportingEntryPublished(TestIdentifier test, ReportEntry entry) {
    TestNode node = nodes.get(test.getUniqueId());
    if (node != null) {
      listener.reportingEntryPublished(node, entry);
    }
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    TestNode node = nodes.get(test.getUniqueId());
    if (node != null) {
      listener.executionFinished(node, result);
    } else if (result.getStatus() == TestExecutionResult.Status.FAILED) {
      ofContainer = result;
    }
  }
}
