package dev.serialize.internal.junit;

import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.PostDiscoveryFilter;

/**
 * {@code @Interleaved} makes a method a test, so JUnit finds one that is also parameterized twice.
 * This drops the twin that has no parameters.
 */
public final class DuplicateTestFilter implements PostDiscoveryFilter {
  public DuplicateTestFilter() {}

  @Override
  public FilterResult apply(TestDescriptor test) {
    boolean plainJupiter =
        test.getUniqueId().getEngineId().filter("junit-jupiter"::equals).isPresent()
            && test.getUniqueId().getLastSegment().getType().equals("method");
    return FilterResult.includedIf(
        !(plainJupiter
            && test.getSource().orElse(null) instanceof MethodSource source
            && TestSelection.isTemplate(source.getJavaMethod())));
  }
}
