package dev.serialize.internal.rewrite;

/** Tells the work of a tool, which keeps its state across runs, from the program's. */
public final class Tools {
  private static final String[] SERVANTS = {"dev/serialize/", "net/bytebuddy/", "org/objenesis/"};

  private static volatile boolean loaded;

  private Tools() {}

  static void noteLoaded(String internalName) {
    if (internalName.startsWith("org/mockito/")) {
      loaded = true;
    }
  }

  /** Cheap, unlike {@link #areAtWork}. False if no such tool has loaded since the agent did. */
  public static boolean mayBeAtWork() {
    return loaded;
  }

  /** Whether a mocking tool, rather than the program, is behind what this thread now does. */
  public static boolean areAtWork() {
    return nearestCaller().startsWith("org/mockito/");
  }

  /** The same, for a test framework. */
  public static boolean isFrameworkAtWork() {
    return Scope.startsWithAny(nearestCaller(), "org/junit/", "org/testng/");
  }

  /** The innermost class on the stack that does more than serve others. */
  private static String nearestCaller() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .map(frame -> frame.getClassName().replace('.', '/'))
                    .filter(name -> !Scope.isJdk(name) && !Scope.startsWithAny(name, SERVANTS))
                    .findFirst()
                    .orElse(""));
  }
}
