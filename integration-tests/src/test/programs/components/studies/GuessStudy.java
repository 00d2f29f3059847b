import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.monitor.PathViolation;
import dev.serialize.internal.monitor.GuessedSearch;
import dev.serialize.internal.monitor.MonitorRequest;
import dev.serialize.internal.monitor.ExplorerResult;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.review.Review;
import dev.serialize.internal.subject.Expressions;
import dev.serialize.internal.subject.SubjectText;
import java.util.Set;
import java.util.TreeSet;

/**
 * Does what the commands monitor and review do, for many classes in one JVM. Takes a class path and
 * the classes. Prints for each: verdict, kind and length of the first error, and the review's findings.
 */
public class GuessStudy {
  public static void main(String[] args) throws Exception {
    Attachment.ensure();
    UserClassPath classPath = new UserClassPath(args[0]);
    Expressions expressions = Expressions.on(classPath);
    for (int i = 1; i < args.length; i++) {
      ExplorerResult explored =
          new GuessedSearch(new MonitorRequest(new SubjectText(args[i], "", ""), 2, false, true), expressions).conduct(Options.NONE, System.err::println);
      System.err.println(explored.describe() + explored.summary().tally.warnings.values() + explored.summary().reason());
      Set<String> findings = new TreeSet<>();
      Review.of(classPath.loader(), args[i].replaceFirst("\\(.*", ""))
          .remarks()
          .forEach(remark -> findings.add(remark.step() + ":" + remark.failureClass()));
      String error =
          explored.violations().stream().filter(PathViolation::isError).findFirst().map(first -> " " + first.kind().label() + " " + first.story().size()).orElse("");
      System.out.println(args[i] + " " + explored.summary().verdict().label() + error + " " + findings);
    }
    expressions.close();
  }
}
