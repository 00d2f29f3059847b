package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.serialize.junit.Interleaved;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TicketsTest {
  private Tickets tickets;

  @BeforeEach
  void oneTicketLeft() {
    tickets = new Tickets(1);
  }

  private static void inParallel(int count, Runnable buyer) throws InterruptedException {
    Thread[] threads = new Thread[count];
    for (int i = 0; i < count; i++) {
      threads[i] = new Thread(buyer, "buyer-" + i);
      threads[i].start();
    }
    for (Thread thread : threads) {
      thread.join();
    }
  }

  @Interleaved
  void theLastTicketIsSoldOnce() throws InterruptedException {
    inParallel(2, tickets::sell);
    assertEquals(0, tickets.left());
  }

  @Interleaved(strategy = "reach")
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void soItIsUnderEverySchedule(int buyers) throws InterruptedException {
    inParallel(buyers, tickets::sell);
    assertEquals(0, tickets.left());
  }

  /** Fails, with a report: {@code mvn test -Dhasty=true}. */
  @Interleaved
  @EnabledIfSystemProperty(named = "hasty", matches = "true")
  void hasteSellsItTwice() throws InterruptedException {
    inParallel(2, tickets::sellHastily);
    assertEquals(0, tickets.left());
  }
}
