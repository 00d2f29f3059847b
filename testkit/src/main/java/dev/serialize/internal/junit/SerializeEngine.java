package dev.serialize.internal.junit;

import org.junit.platform.engine.EngineDiscoveryRequest;
import org.junit.platform.engine.ExecutionRequest;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestEngine;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.support.descriptor.EngineDescriptor;

/**
 * Stands in for other engines, for the tests that are marked {@code @Interleaved} or whose class a
 * property names. So none of their set-up runs outside a run.
 */
public final class SerializeEngine implements TestEngine {
  static final String ID = "serialize";

  public SerializeEngine() {}

  @Override
  public String getId() {
    return ID;
  }

  @Override
  public TestDescriptor discover(EngineDiscoveryRequest request, UniqueId id) {
    TestDescriptor root = new EngineDescriptor(id, "Serialize");
    new Discovery(request, root).run();
    return root;
  }

  @Override
  public void execute(ExecutionRequest request) {
    new SuiteExecution(request.getEngineExecutionListener(), request.getConfigurationParameters())
        .run(request.getRootTestDescriptor());
  }
}
