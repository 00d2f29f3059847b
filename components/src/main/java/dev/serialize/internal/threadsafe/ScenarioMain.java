package dev.serialize.internal.threadsafe;

import dev.serialize.internal.drive.RunControl;
import dev.serialize.internal.subject.Expressions;
import dev.serialize.internal.subject.GuessedCalls;
import dev.serialize.internal.subject.SubjectText;
import java.util.List;

/** Plays one scenario. A schedule file has this class as its command. */
public final class ScenarioMain {
  private ScenarioMain() {}

  public static void main(String[] arguments) throws Throwable {
    List<String> words = List.of(arguments);
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    RunControl control = new RunControl();
    SafetySpec<Object> spec =
        control.quietly(
            () -> {
              GuessedCalls calls =
                  new GuessedCalls(
                      SubjectText.ofWords(words),
                      new GuessedSafety.Style(),
                      Expressions.COMPILED,
                      loader);
              return GuessedSafety.spec(calls, calls::create);
            });
    Witness witness = control.quietly(() -> Witness.parse(words, spec));
    new Player<>(spec, new History(witness.scenario()), null).play(witness);
  }
}
