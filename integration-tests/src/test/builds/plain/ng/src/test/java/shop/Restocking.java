package shop;

import static org.testng.Assert.assertEquals;

import org.testng.annotations.Test;

public class Restocking {
  @Test
  public void adds() throws InterruptedException {
    Stock stock = new Stock();
    Both.run(stock::add);
    assertEquals(stock.items(), 2);
  }
}
