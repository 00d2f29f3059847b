package shop;

import junit.framework.TestCase;

public class LeftOutTest extends TestCase {
  public void testIsNotIncluded() {
    fail();
  }
}
