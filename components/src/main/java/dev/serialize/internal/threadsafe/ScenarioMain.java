package dev.serialize.internal.threadsafe;

import dev.serialize.internal.drive.RunControl;
import java.util.List;

/** Plays one scenario. A schedule file has this class as its command. */
public final class ScenarioMain {
  private ScenarioMain() {}

  public static void main(String[] arguments) throws Throwable {
    List<String> words = List.of(arguments);
    SafetySpec<Object> spec =
        GuessedSafety.STYLE.ofWords(words, calls -> GuessedSafety.spec(calls, calls::create));
    Witness witness = new RunControl().quietly(() -> Witness.parse(words, spec));
    new Player<>(spec, new History(witness.scenario()), null).play(witness);
  }
}
