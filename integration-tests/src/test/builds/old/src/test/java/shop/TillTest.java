package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.mockito.Mockito;

class TillTest {
  /** The mock of an interface that is not public must be in that one's loader. */
  interface Till { int total(); }

  @Test void mocks() { assertEquals(0, Mockito.mock(Till.class).total()); }
  @Test void mocksAgain() { mocks(); }
}
