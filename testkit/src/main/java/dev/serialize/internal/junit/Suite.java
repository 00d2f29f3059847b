package dev.serialize.internal.junit;

import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.build.Repository;
import dev.serialize.internal.build.SuiteOptions;
import dev.serialize.internal.text.UsageException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The {@link SuiteOptions} of this JVM, which are read once. */
final class Suite {
  /** {@link SuiteOptions#NONE} if a value is bad. Then each test fails, and says why. */
  static final SuiteOptions OPTIONS;

  static final Repository REPOSITORY = new Repository(Path.of(""));

  private static final @Nullable UsageException MISTAKE;

  static {
    SuiteOptions options = SuiteOptions.NONE;
    UsageException mistake = null;
    try {
      options = SuiteOptions.of(System.getProperties(), Path.of("").toAbsolutePath());
    } catch (UsageException e) {
      mistake = e;
    }
    OPTIONS = options;
    MISTAKE = mistake;
  }

  private Suite() {}

  /** Makes this JVM ready for a search, or throws. */
  static void attach() {
    if (MISTAKE != null) {
      throw MISTAKE;
    }
    Attachment.ensure(OPTIONS.changedSources());
  }

  /** The goal or task of the plugin that has started this JVM; or the empty string. */
  static String plugin() {
    return System.getProperty(SuiteOptions.PLUGIN, "");
  }
}
