package dev.serialize.internal.campaign;

import dev.serialize.internal.guide.Round;
import dev.serialize.internal.search.Prefix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a campaign asks of a worker. Which fields count depends on its job. It travels as JSON. */
public final class Request {
  /** What is asked. */
  public enum Job {
    /** Makes runs of a round, from the one that {@link #first} numbers. */
    SEEDS,
    /** Tells by which checksums the {@link #classes} are known. */
    CHECKSUMS,
    /** Goes on with the systematic search that the worker keeps. */
    EXPLORE,
    /** Makes one run of a systematic search that the campaign keeps. */
    FOLLOW,
    /** Makes the runs near a schedule, from the one that the seed numbers. */
    NEAR,
    /** Runs a failure again, shrinks it and writes its files. */
    EXPLAIN
  }

  public Job job;
  public long seed;
  public long count;
  public @Nullable Round round;

  /** The index of a run in its search. */
  public long first;

  public List<String> classes = List.of();

  /** Real time after which no run but the first is begun. */
  public long nanos = Long.MAX_VALUE;

  /** Real time after which a run is cut short. */
  public long deadline = Long.MAX_VALUE;

  /** Real time after which the search begins no more runs, also by a default limit. */
  public long endOfSearch = Long.MAX_VALUE;

  /** Of the failure that is to be explained. */
  public String signature = "";

  public boolean isAtRealSpeed;

  /** A schedule to follow rather than the seed. */
  public String steps = "";

  public @Nullable Prefix prefix;
  public List<String> command = List.of();

  /** The path of a failure's files, without their endings. */
  public String stem = "";

  /** For Gson, which has no other way in a JVM without the module jdk.unsupported. */
  Request() {
    this(Job.SEEDS, 0);
  }

  Request(Job job, long seed) {
    this.job = job;
    this.seed = seed;
  }

  /** The seed of the run that comes after so many of this request. */
  public long seedAfter(long runs) {
    return round == null ? seed : round.seedOf(first + runs);
  }
}
