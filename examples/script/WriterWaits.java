import dev.serialize.api.Ticks;

/** A tick sequence in plain Java. In a JUnit test, the body of main is the body of the test. */
public class WriterWaits {
  public static void main(String[] args) {
    Ticks.check(
        ticks -> {
          ReadersWriters lock = ticks.underTest(new ReadersWriters());
          ticks.tick().thread("reader", lock::startRead);
          ticks
              .tick()
              .thread(
                  "writer",
                  () -> {
                    lock.startWrite();
                    if (ticks.time() != 3) {
                      throw new AssertionError("the writer came in at tick " + ticks.time());
                    }
                  });
          ticks.tick().thread("reader", lock::endRead);
        });
    System.out.println("the writer waits for the reader");
  }
}
