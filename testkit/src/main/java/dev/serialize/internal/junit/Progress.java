package dev.serialize.internal.junit;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.Ticker;
import java.io.PrintStream;
import java.util.function.Supplier;

/** Says on the console what the search of this JVM is doing. */
final class Progress {
  private static volatile Supplier<String> doing = () -> "starting";

  private Progress() {}

  /** It prints until it is closed, to the stream as it is before any run has replaced it. */
  static Ticker show() {
    PrintStream console = Build.console();
    return Ticker.start(
        () -> doing.get().lines().forEach(line -> console.println("serialize: " + line)));
  }

  /** Nothing is said until the next note. */
  static void rest() {
    doing = () -> "";
  }

  /** Takes what is being done to the test, and what there is to add about how far that is. */
  static void note(String verb, TestCase test, Supplier<String> more) {
    String name = Text.plain(test.type().getName() + "." + test.name);
    doing = () -> "still " + verb + " " + name + more.get();
  }
}
