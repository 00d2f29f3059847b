package dev.serialize.internal.campaign;

import dev.serialize.internal.guide.Sighting;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.search.Execution;
import dev.serialize.internal.search.Extent;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What came of a request. It travels as JSON. */
public final class Reply {
  public Tally tally = new Tally();

  /** The worker can make no more runs. */
  public boolean spent;

  /** The deadline has cut a run short, which is not in the tally. */
  public boolean cut;

  /** What there is to say of that run's threads, as a further sentence; or empty. */
  public String lingering = "";

  /** A run has changed its JVM for good, and so will each of the others. */
  public boolean spoilsJvm;

  /** The orders that are new to this worker. */
  public List<Sighting> sightings = List.of();

  /** Of the classes that were asked for, or that are new to a search which is to be resumed. */
  public Map<String, Long> checksums = Map.of();

  public @Nullable Execution execution;

  public Extent extent = Extent.NONE;
}
