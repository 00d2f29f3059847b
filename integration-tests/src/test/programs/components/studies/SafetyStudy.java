import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.subject.Expressions;
import dev.serialize.internal.subject.SubjectText;
import dev.serialize.internal.threadsafe.GuessedSafety;
import dev.serialize.internal.threadsafe.SafetyResult;
import java.util.stream.Stream;

/**
 * Does what the command threadsafe does, for many classes in one JVM. Takes a class path, options and
 * the classes. Prints for each the verdict, and the kind and methods of a failure or what was not compared.
 */
public class SafetyStudy {
  public static void main(String[] args) throws Exception {
    Attachment.ensure();
    for (int i = 2; i < args.length; i++) {
      try (Expressions expressions = Expressions.on(new UserClassPath(args[0]))) {
        SafetyResult result = new GuessedSafety(new SubjectText(args[i], "", ""), expressions).conduct(Options.parse(args[1]), System.err::println);
        System.err.println(args[i] + ": " + result.searchResult().report());
        String detail =
            result.table.isEmpty()
                ? Stream.concat(result.notCompared.stream(), result.partsNotCompared.stream()).toList() + (result.noEffect.isEmpty() ? "" : " no effect: " + result.noEffect)
                : result.summary.tally.sortedFindings().get(0).kind + " " + result.methods.stream().sorted().toList();
        System.out.println(args[i] + " " + result.summary.verdict().label() + " " + detail);
      }
    }
  }
}
