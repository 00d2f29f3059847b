package dev.serialize.internal.result;

import dev.serialize.internal.model.Delays;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Fault;
import dev.serialize.internal.model.Frames;
import dev.serialize.internal.model.Site;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run that did not pass, and the others like it. It travels between JVMs as JSON. */
@SuppressWarnings("serial")
public final class Finding implements Serializable {
  private static final String STALE = " after a stale read";
  private static final Pattern FILE = Pattern.compile("[^\\s\\[,]+\\.\\w+(?=:\\d)");
  private static final Pattern PLACE = Pattern.compile("\\b\\w{1,200}\\.\\w{1,9}:\\d+");
  private static final int MAX_PLACES = 40;

  /** The kind of failure, or the empty string for a run without a verdict. */
  public String kind = "";

  public String message = "";

  /** Equal for failures that are the same bug. */
  public String signature = "";

  /** What a baseline calls it: see {@link #lastingName}. */
  public String lastingName = "";

  /** The lines that may be at fault, the likeliest first, each as {@code pkg/File.java:17}. */
  public List<String> places = List.of();

  public long seed;
  public long count = 1;

  /** The index of its run in a search that samples, or -1. */
  public long run = -1;

  /** The report, ready for a terminal. */
  public String text = "";

  /** The title of its cause, or the empty string, and the hints that go with that. */
  public String cause = "";

  public List<String> hints = List.of();

  /** Whether that cause is a switch between two steps of one thread. */
  public boolean hasWindow;

  /** The name of the method that has both of those steps, if one is known. */
  public @Nullable String windowMethod;

  /** If the time ran out before a cause was found: a value of {@code shrink} to try. Else empty. */
  public String longerShrink = "";

  /** What the run printed, both streams together. */
  public String output = "";

  /** The schedule in the form of a file, if the seed does not lead to it. */
  public String steps = "";

  /** The paths of its files, once they are written. */
  public String schedule = "";

  public String report = "";
  public int preemptions = -1;

  /** Whether its run had a stale read. */
  public boolean stale;

  /** Whether a connection went silent in its run. Nearly any read with no timeout then hangs. */
  public boolean isAfterSilence;

  /** Whether it is a thread that a test has left waiting. */
  public boolean isAfterTest;

  /** For how many nanoseconds its run held runnable threads up. */
  public long heldUp;

  /** The longest of those delays, in the JVM that made the run. */
  public transient Delays.@Nullable Delay delay;

  /** Whether it came again when it was run again. */
  public boolean repeats = true;

  /** Whether its run was the one that makes the steps which the clock would skip. */
  public boolean isAtRealSpeed;

  /** Whether no earlier run in its JVM can have caused it. */
  public boolean fresh;

  /** A failure after a stale read stands apart from the same one without, which is the better. */
  public static String groupOf(Ending ending) {
    return ending.signature() + (ending.stale() == null ? "" : STALE);
  }

  /** The signature that it would have with no stale read. */
  public String plainSignature() {
    return signature.endsWith(STALE)
        ? signature.substring(0, signature.length() - STALE.length())
        : signature;
  }

  /** Whether the search should look for a plainer failure before it reports this one. */
  public boolean isLastResort() {
    return stale || isAfterSilence || isAfterTest;
  }

  public boolean isFailure() {
    return !kind.isEmpty();
  }

  public static Finding of(Ending ending, long seed) {
    Finding finding = new Finding();
    finding.kind = ending.kind() == null ? "" : ending.kind().label();
    finding.message = ending.message();
    finding.stale = ending.stale() != null;
    finding.isAfterSilence =
        ending.faults().stream().anyMatch(incident -> incident.fault() == Fault.SILENT);
    finding.isAfterTest = ending.isAfterTest();
    finding.signature = groupOf(ending);
    finding.seed = seed;
    finding.lastingName = lastingName(ending);
    // Coroutines wait on no thread, so only the message has their lines.
    finding.blame(PLACE.matcher(ending.message()).results().map(MatchResult::group));
    Throwable root = rootOf(ending);
    finding.blame(
        root == null
            ? ending.culprits().stream().map(task -> place(task.programSite))
            : Arrays.stream(root.getStackTrace())
                .filter(Frames::isProgram)
                .map(at -> place(at.getClassName(), Frames.place(at))));
    return finding;
  }

  /** Puts these ahead of its other {@link #places}. */
  public void blame(Stream<String> likelier) {
    places = Stream.concat(likelier, places.stream()).distinct().limit(MAX_PLACES).toList();
  }

  public static String place(Site site) {
    return place(site.className, site.toString());
  }

  private static String place(String className, String line) {
    return className.substring(0, className.lastIndexOf('.') + 1).replace('.', '/') + line;
  }

  /**
   * Names a failure by what outlasts moved lines and other seeds: its kind, its exception and its
   * files. Who else is left waiting in a hang depends on the seed, so a hang has only its kind.
   */
  public static String lastingName(Ending ending) {
    FailureKind kind = ending.kind();
    if (kind == null || kind == FailureKind.DORMANCY || kind == FailureKind.LIVELOCK) {
      return kind == null ? "" : kind.label();
    }
    Throwable root = rootOf(ending);
    String files =
        FILE.matcher(ending.signature())
            .results()
            .map(MatchResult::group)
            .distinct()
            .sorted()
            .collect(Collectors.joining(", "));
    return (root == null ? kind.label() : root.getClass().getName())
        + (files.isEmpty() ? "" : " in " + files);
  }

  private static @Nullable Throwable rootOf(Ending ending) {
    Throwable root = ending.thrown();
    for (int depth = 0; root != null && root.getCause() != null && depth < 20; depth++) {
      root = root.getCause();
    }
    return root;
  }
}
