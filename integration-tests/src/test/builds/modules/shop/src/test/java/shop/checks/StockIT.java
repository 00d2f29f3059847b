package shop.checks;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import shop.Stock;

class StockIT {
  @Test void losesAnUpdate() throws Exception { assertEquals(2, new Stock().addTwo()); }
}
