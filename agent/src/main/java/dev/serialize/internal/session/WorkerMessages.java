package dev.serialize.internal.session;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import dev.serialize.internal.campaign.Reply;
import org.jspecify.annotations.Nullable;

/**
 * What the launcher and a worker say to each other, as lines of JSON on the worker's standard input
 * and output. Both are the same release, so this has no version. No class in it has a final field,
 * records aside: from JDK 26 on, the JVM warns when Gson sets one.
 */
public final class WorkerMessages {
  /** Comes before a reply, which the program's native code may print around. */
  public static final String MARK = "\u0001serialize ";

  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  private WorkerMessages() {}

  /**
   * The first line that a worker reads. Each further one is a request.
   *
   * @param folder holds the shared standard input
   * @param progress the file in which the worker keeps the index of its run, in case it dies
   * @param number differs between the workers of a launcher, and most likely between launchers
   */
  public record Hello(String folder, String progress, long number) {}

  /**
   * Each line that a worker writes.
   *
   * @param reply null if this is no reply yet, and the program has begun to read standard input
   * @param error bad usage that only the worker could see; empty if there is none
   */
  public record Answer(@Nullable Reply reply, String engine, String error) {}

  public static String encode(Object message) {
    return GSON.toJson(message);
  }

  public static <T> T decode(String line, Class<T> type) {
    return GSON.fromJson(line, type);
  }
}
