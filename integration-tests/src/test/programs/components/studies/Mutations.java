import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The four mutation operators, for sources that have each wait or notification on one line with its test. */
class Mutations {
  record Mutant(String change, String source) {}

  /** Each operator becomes its opposite, and an order also moves its boundary. */
  private static final Map<String, List<String>> OPERATORS =
      Map.of(
          "==", List.of("!="),
          "!=", List.of("=="),
          ">", List.of("<=", ">="),
          "<", List.of(">=", "<="),
          "&&", List.of("||"),
          "||", List.of("&&"));

  private static final Pattern OPERATOR = Pattern.compile("==|!=|[<>]|&&|\\|\\|");
  private static final Pattern FLAG = Pattern.compile("(?<=(?:&&|\\|\\|) )(!?)(\\w+)(?=\\))");

  static List<Mutant> of(String source) {
    List<Mutant> mutants = new ArrayList<>();
    List<String> lines = source.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      for (String changed : changes(lines.get(i))) {
        List<String> copy = new ArrayList<>(lines);
        copy.set(i, changed);
        mutants.add(new Mutant("line " + (i + 1) + ": " + changed.strip(), String.join("\n", copy)));
      }
    }
    return mutants;
  }

  private static List<String> changes(String line) {
    List<String> changes = new ArrayList<>();
    if (line.contains("wait();")) {
      changes.add(line.replace("while", "if"));
      changes.add(line.replace("wait();", "{}"));
    } else if (line.contains("notifyAll();")) {
      changes.add(line.replace("notifyAll", "notify"));
      changes.add(line.replace("notifyAll();", "{}"));
    } else {
      return changes;
    }
    for (Matcher found = OPERATOR.matcher(line); found.find(); ) {
      for (String other : OPERATORS.get(found.group())) {
        changes.add(line.substring(0, found.start()) + other + line.substring(found.end()));
      }
    }
    for (Matcher found = FLAG.matcher(line); found.find(); ) {
      String negated = (found.group(1).isEmpty() ? "!" : "") + found.group(2);
      changes.add(line.substring(0, found.start()) + negated + line.substring(found.end()));
    }
    return changes;
  }
}
