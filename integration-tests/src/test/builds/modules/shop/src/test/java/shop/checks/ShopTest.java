package shop.checks;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import shop.Stock;

class ShopTest {
  @Test void keepsItsModule() {
    assertEquals("shop", Stock.class.getModule().getName());
    assertEquals(1, Stock.sources());
  }

  @Test void losesAnUpdate() throws Exception { assertEquals(2, new Stock().addTwo()); }
  @RepeatedTest(2) void plainRows() { }
}
