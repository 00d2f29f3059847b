// expect: exception

/** Two threads append to one StringBuilder. */
public class BuilderLosesText {
  public static void main(String[] args) throws Exception {
    StringBuilder log = new StringBuilder();
    Both.run(i -> log.append("ab"));
    assert log.length() == 4 * Both.ROUNDS : "text was lost";
  }
}
