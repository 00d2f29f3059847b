// expect: exception
import java.util.regex.*;

/** A Matcher keeps the progress of a search in its fields. */
public class SharedMatcher {
  public static void main(String[] args) throws Exception {
    Matcher matcher = Pattern.compile("(a+)(b+)").matcher("aabb");
    Both.run(i -> { assert matcher.find(0) && matcher.group(2) != null : "no match"; });
  }
}
