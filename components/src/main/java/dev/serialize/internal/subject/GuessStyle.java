package dev.serialize.internal.subject;

import dev.serialize.internal.bytecode.ClassFiles;
import dev.serialize.internal.drive.RunControl;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * How one tool wants its calls.
 *
 * @param standIn the class of the values that are guessed for {@code Object} and type variables
 * @param isWide whether to go for all that can be done with the class: any constructor, static and
 *     inherited methods, a second object as an argument, and the inside of the JDK's code
 * @param picks gives for each call of a method that is to be guessed a pick for each parameter
 */
public record GuessStyle(
    Class<?> standIn, boolean isWide, BiFunction<Method, ClassFiles, List<List<Pick>>> picks) {
  /** For the main class of a schedule's command, inside its run. */
  public <T> T ofWords(List<String> words, Function<GuessedCalls, T> spec) {
    SubjectText text = SubjectText.ofWords(words);
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    return new RunControl()
        .quietly(() -> spec.apply(new GuessedCalls(text, this, Expressions.COMPILED, loader)));
  }
}
