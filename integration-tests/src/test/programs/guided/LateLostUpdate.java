import java.util.concurrent.*;

/** The bug comes after as many handovers as the argument says. */
public class LateLostUpdate {
  static volatile int finished;

  public static void main(String[] args) throws Exception {
    int items = Integer.parseInt(args[0]);
    BlockingQueue<Integer> pipe = new ArrayBlockingQueue<>(4);
    Thread consumer = new Thread(() -> {
      try {
        for (int i = 0; i < items; i++) pipe.take();
      } catch (InterruptedException e) {
        return;
      }
      finished++;
    }, "consumer");
    consumer.start();
    for (int i = 0; i < items; i++) pipe.put(i);
    finished++;
    consumer.join();
    assert finished == 2 : finished;
  }
}
