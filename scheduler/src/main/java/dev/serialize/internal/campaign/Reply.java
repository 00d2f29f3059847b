package dev.serialize.internal.campaign;

import dev.serialize.internal.result.Tally;
import dev.serialize.internal.search.Execution;
import dev.serialize.internal.search.Extent;
import org.jspecify.annotations.Nullable;

/** What came of a request. It travels as JSON. */
public final class Reply {
  public Tally tally = new Tally();

  /** The worker can make no more runs. */
  public boolean spent;

  /** A run has changed its JVM for good, and so will each of the others. */
  public boolean spoilsJvm;

  public @Nullable Execution execution;

  public Extent extent = Extent.NONE;
}
