/** Runs two pieces of work side by side, a few times. A plain JVM needs -Drounds=100000 to fail soon. */
final class Both {
  static final int ROUNDS = Integer.getInteger("rounds", 2);

  interface Work { void run(int round) throws Exception; }

  static void run(Work first, Work second) throws InterruptedException {
    Thread other = new Thread(() -> repeat(first));
    other.start();
    repeat(second);
    other.join();
  }

  static void run(Work both) throws InterruptedException { run(both, both); }

  private static void repeat(Work work) {
    try {
      for (int round = 0; round < ROUNDS; round++) work.run(round);
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }
}
