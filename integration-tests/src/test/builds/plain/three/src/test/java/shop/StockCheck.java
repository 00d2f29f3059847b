package shop;

import junit.framework.TestCase;

public class StockCheck extends TestCase {
  public void testHasItsProperties() throws InterruptedException {
    Stock stock = new Stock();
    Both.run(stock::add);
    assertEquals("yes yes", System.getProperty("from.line") + " " + System.getProperty("from.build"));
  }
}
