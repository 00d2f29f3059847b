/** Two threads hand a turn to and fro so many times, making garbage. A second argument fails it. */
public class Marathon {
  static class Baton {
    volatile int lap;
  }

  static int turn;

  static synchronized void run(int me, int laps) {
    for (int lap = 0; lap < laps; lap++) {
      try {
        while (turn != me) {
          Marathon.class.wait();
        }
      } catch (InterruptedException e) {
        return;
      }
      for (int i = 0; i < 20; i++) {
        new Baton().lap = lap;
      }
      turn = 1 - me;
      Marathon.class.notifyAll();
    }
  }

  public static void main(String[] args) throws Exception {
    int laps = Integer.parseInt(args[0]);
    Thread other = new Thread(() -> run(1, laps), "other");
    other.start();
    run(0, laps);
    other.join();
    assert args.length == 1 : "fell at the finish";
  }
}
