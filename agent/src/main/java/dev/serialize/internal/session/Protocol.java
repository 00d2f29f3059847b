package dev.serialize.internal.session;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.search.Execution;
import dev.serialize.internal.search.Guide;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the launcher and a worker say to each other, as lines of JSON on the worker's standard input
 * and output. Both are the same release, so this has no version.
 */
public final class Protocol {
  /** Comes before a reply, which the program's native code may print around. */
  public static final String MARK = "\u0001serialize ";

  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  private Protocol() {}

  /** What the launcher asks for. */
  public enum Ask {
    /** Tells the worker where its files are. */
    HELLO,
    SEEDS,
    /** Goes on with the systematic search. */
    EXPLORE,
    /** Makes one run of a search that the launcher conducts. */
    FOLLOW,
    /** Runs a failure again, shrinks it and writes its files. */
    EXPLAIN
  }

  /** A request. Which fields count depends on what is asked. */
  public static final class Request {
    public Ask ask = Ask.HELLO;

    /** The folder that holds the shared standard input. */
    public String folder = "";

    /** The file in which the worker keeps the seed that it is running, in case it dies. */
    public String progress = "";

    /** Differs between the workers of a launcher, and most likely between launchers. */
    public long number;

    public long seed;
    public long stride = 1;
    public long count;

    /** Real time after which no more runs are begun. */
    public long nanos = Long.MAX_VALUE;

    /** A schedule to follow rather than the seed. */
    public String steps = "";

    public @Nullable Guide guide;

    public List<String> command = List.of();

    /** The path of a failure's files, without their endings. */
    public String stem = "";
  }

  /** A reply. */
  public static final class Reply {
    public Tally tally = new Tally();
    public String engine = "";

    /** Bad usage that only the worker could see. */
    public String error = "";

    /** Not a reply yet: the program has begun to read standard input. */
    public boolean wantsInput;

    /** The worker can make no more runs. */
    public boolean spent;

    /** A run has changed its JVM for good, and so will each of the others. */
    public boolean spoilsJvm;

    public @Nullable Execution execution;

    /** The search has no more schedules. */
    public boolean exhausted;

    /** What keeps an exhausted search from being complete; empty if nothing. */
    public String gap = "";
  }

  public static String encode(Object message) {
    return GSON.toJson(message);
  }

  public static <T> T decode(String line, Class<T> type) {
    return GSON.fromJson(line, type);
  }
}
