// outcomes: 2
// strategies: reach exitblock
import java.time.Duration;
import java.util.*;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Calls on values and on a thread's own objects leave a search complete. */
public class PureCallsAreExploredToTheEnd {
  static final Pattern COMMA = Pattern.compile(",");
  static final List<String> WORDS = List.of("b", "a");
  static final ThreadLocal<StringBuilder> TEXT = ThreadLocal.withInitial(StringBuilder::new);

  static void work(String name) {
    String sorted = WORDS.stream().sorted().map(String::toUpperCase).collect(Collectors.joining(","));
    TEXT.get().append(String.format("%s %s", name, Duration.ofSeconds(COMMA.split(sorted).length)));
    Optional.of(new IllegalStateException(name)).map(Exception::getMessage).orElseThrow();
    System.out.println(TEXT.get().toString());
  }

  public static void main(String[] args) throws Exception {
    TEXT.remove();
    Thread other = new Thread(() -> work("other"));
    other.start();
    work("main");
    other.join();
  }
}
