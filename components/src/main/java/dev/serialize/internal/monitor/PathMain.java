package dev.serialize.internal.monitor;

import dev.serialize.internal.drive.Controls;
import java.util.List;

/** Takes one path through a monitor. A schedule file has this class as its command. */
public final class PathMain {
  private PathMain() {}

  public static void main(String[] arguments) throws Throwable {
    List<String> words = List.of(arguments);
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    Blueprint<Object> blueprint =
        new Controls()
            .quietly(() -> new Guesswork(MonitorRequest.ofWords(words), loader).blueprint);
    // The schedule picks the threads, so this usher is never asked.
    Walk.take(blueprint, new Usher(), MonitorSearch.errandOf(words), new Sighting());
  }
}
