package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class TicketsTest {
  @Test
  void sellsTheLastTicketOnce() throws InterruptedException {
    Tickets tickets = new Tickets(1);
    Thread other = new Thread(tickets::sell, "other");
    other.start();
    tickets.sell();
    other.join();
    assertEquals(0, tickets.left());
  }
}
