package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class ShopTest {
  @Test
  void sellsOnce() throws InterruptedException {
    Tickets tickets = new Tickets();
    Both.run(tickets::sell);
    assertEquals(0, tickets.left(), "100%, [sold](out) ##[error]\n::error::twice");
  }

  @Test
  void adds() throws InterruptedException {
    Stock stock = new Stock();
    Both.run(stock::add);
    assertEquals(2, stock.items());
  }
}
