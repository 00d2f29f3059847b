package dev.serialize.internal.junit;

import dev.serialize.internal.text.UsageException;
import java.util.List;
import org.junit.platform.engine.EngineDiscoveryRequest;
import org.junit.platform.engine.EngineExecutionListener;
import org.junit.platform.engine.ExecutionRequest;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestEngine;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.discovery.ClassSelector;
import org.junit.platform.engine.support.descriptor.AbstractTestDescriptor;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.EngineDescriptor;

/**
 * Stands in for other engines, for the tests that are marked {@code @Interleaved} or whose class a
 * property names. So none of their set-up runs outside a run.
 */
public final class SerializeEngine implements TestEngine {
  static final String ID = "serialize";

  /** When the launcher loaded this engine. A budget counts from then. */
  static final long BEGUN = System.nanoTime();

  public SerializeEngine() {}

  @Override
  public String getId() {
    return ID;
  }

  @Override
  public TestDescriptor discover(EngineDiscoveryRequest request, UniqueId id) {
    TestDescriptor root = new EngineDescriptor(id, "Serialize");
    if (Platform.canBeSearched()) {
      new Discovery(request, root).run();
    } else if (!request
        .getConfigurationParameters()
        .get(TestSelection.CLASSES)
        .orElse("")
        .isBlank()) {
      List<ClassSelector> classes = request.getSelectorsByType(ClassSelector.class);
      root.addChild(new Refusal(id, classes.isEmpty() ? ID : classes.get(0).getClassName()));
    }
    return root;
  }

  @Override
  public void execute(ExecutionRequest request) {
    TestDescriptor root = request.getRootTestDescriptor();
    EngineExecutionListener listener = request.getEngineExecutionListener();
    listener.executionStarted(root);
    if (!Platform.canBeSearched()) {
      root.getChildren().forEach(refusal -> refuse(refusal, listener));
    } else if (!root.getChildren().isEmpty()) {
      new SuiteExecution(request).run();
    }
    listener.executionFinished(root, TestExecutionResult.successful());
  }

  private static void refuse(TestDescriptor refusal, EngineExecutionListener listener) {
    listener.executionStarted(refusal);
    listener.executionFinished(
        refusal,
        TestExecutionResult.failed(
            new UsageException(
                "Serialize needs the launcher of JUnit Platform 1.7 or later, so no test was searched. Use JUnit 5.7 or later and, with Maven, Surefire 3")));
  }

  /** A test that fails, since an old launcher passes over an engine that throws. */
  private static final class Refusal extends AbstractTestDescriptor {
    Refusal(UniqueId root, String className) {
      super(root.append("refusal", ID), ID, ClassSource.from(className));
    }

    @Override
    public Type getType() {
      return Type.TEST;
    }
  }
}
